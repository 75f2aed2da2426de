/** Iterations that overlap, disposal, and loading the Wasm. */

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it, vi } from "vitest";
import { inRoot } from "../../scripts/support/paths.js";
import { discardInstance } from "../../ts/binding/instance.js";
import { Haystack, init, Regex, RegexSet } from "../../ts/entries/index.js";
import { utf8 } from "../support/results.js";

const numbers = Array.from({ length: 6000 }, (_, index) => String(index));
const text = numbers.join("é🦊");
const decoded = (value: string | Uint8Array = ""): string => Buffer.from(value).toString();

describe.each([
  ["a string", (source: string) => source],
  ["bytes", utf8],
  ["a Haystack", (source: string) => new Haystack(source)],
])("an iteration over %s", (_, make) => {
  const regex = new Regex("(\\d+)");

  it("may be interleaved with others of the same regex", () => {
    const input = make(text);
    const iterators = [
      regex.findAll(input),
      regex.capturesAll(input),
      regex.findAll(make(`я ${text}`)),
    ];
    const rows = numbers.map(() =>
      iterators.map((iterator) => {
        const step = iterator.next();
        return step.done ? "done" : decoded(step.value.value);
      }),
    );
    expect(rows).toEqual(numbers.map((number) => [number, number, number]));
    expect(iterators.map((iterator) => iterator.next().done)).toEqual([true, true, true]);
  });

  it("goes on after its regex is disposed of, memory grows, or the instance is replaced", () => {
    const disturbances = [
      () => regex.dispose(),
      () => new Haystack("x".repeat(8 << 20)),
      discardInstance,
    ];
    const seen: string[] = [];
    for (const found of regex.capturesAll(make(text))) {
      if (seen.length % 500 === 0) disturbances[(seen.length / 500) % 3]();
      seen.push(decoded(found.get(1)));
    }
    expect(seen).toEqual(numbers);
  });

  it("may be re-entered from a replacement function", () => {
    const other = make(" ".repeat(5000));
    const replaced = regex.replaceAll(make(text), (found) => {
      const inner = regex.replaceAll(`<${decoded(found.value)}>`, "$1$1");
      return inner + regex.count(other).toString();
    });
    expect(decoded(replaced)).toBe(numbers.map((number) => `<${number}${number}>0`).join("é🦊"));
  });

  it("goes on in a later task", async () => {
    const matches = regex.findAll(make(`1${"é".repeat(3 << 20)}2 3`));
    matches.next();
    await new Promise(setImmediate);
    expect(Array.from(matches, ({ value }) => decoded(value))).toEqual(["2", "3"]);
  });

  it("stays done", () => {
    const matches = new Regex("").findAll(make("a"));
    expect([[...matches].length, [...matches].length]).toEqual([2, 0]);
  });
});

describe("disposing", () => {
  it("releases memory, may be repeated, and leaves the regex and its twins working", () => {
    const [regex, twin] = [new Regex("(?<x>d)isposed"), new Regex("(?<x>d)isposed")];
    expect(regex.memoryUsage).toBeGreaterThan(0);
    regex.dispose();
    regex.dispose();
    expect(regex.memoryUsage).toBe(0);
    expect(regex.captureNames).toEqual([undefined, "x"]);
    expect([twin.isMatch("disposed"), regex.isMatch("disposed")]).toEqual([true, true]);
  });

  it("leaves a Haystack working", () => {
    const haystack = new Haystack("é1");
    haystack.dispose();
    haystack.dispose();
    expect(new Regex("1").find(haystack)?.start).toBe(1);
  });

  it("happens at the end of a using block", () => {
    const all = [new Regex("a"), new RegexSet(["a"]), new Haystack("a")];
    for (const each of all) {
      const dispose = vi.spyOn(each, "dispose");
      {
        using held = each;
        expect([held, dispose.mock.calls]).toEqual([each, []]);
      }
      expect(dispose).toHaveBeenCalledOnce();
    }
  });
});

it("counts the tables that searches build in memoryUsage", () => {
  const regex = new Regex("[0-4]\\d{2}é");
  const before = regex.memoryUsage;
  regex.count(text);
  expect(regex.memoryUsage).toBeGreaterThan(before);
});

describe("init", () => {
  const file = inRoot("dist/linrex.wasm");
  const bytes = new Uint8Array(readFileSync(file));
  const freshSlim = (): Promise<typeof import("../../ts/entries/slim.js")> => {
    vi.resetModules();
    return import("../../ts/entries/slim.js");
  };

  it("is optional, and safe to call twice", async () => {
    const regex = new Regex("a");
    await Promise.all([init(), init(bytes)]);
    expect(regex.isMatch("a")).toBe(true);
  });

  it.each([
    ["bytes", () => bytes],
    ["an ArrayBuffer", () => bytes.buffer],
    ["a module", () => new WebAssembly.Module(bytes)],
    ["a Response", () => new Response(bytes)],
    ["a path", () => file],
    ["a file URL", () => pathToFileURL(file)],
    ["a data URL", () => `data:application/wasm;base64,${Buffer.from(bytes).toString("base64")}`],
  ])("gives the slim entry its Wasm from %s", async (_, source) => {
    const slim = await freshSlim();
    expect(() => new slim.Regex("a")).toThrow(/await init\(wasm\)/);
    await slim.init(source());
    expect(new slim.Regex("a").isMatch("a")).toBe(true);
  });

  it("rejects what is not linrex's Wasm, and may be tried again", async () => {
    const slim = await freshSlim();
    await expect(slim.init()).rejects.toThrow(/init\(wasm\)/);
    await expect(slim.init(7)).rejects.toThrow(TypeError);
    await expect(slim.init(utf8("\0asm\x01\0\0\0"))).rejects.toThrow(/not linrex's module/);
    await expect(slim.init(new Response(null, { status: 404 }))).rejects.toThrow(/404/);
    await slim.init(bytes);
    expect(new slim.Regex("a").isMatch("a")).toBe(true);
  });
});
