/** The runtime loads what was stored, and whatever else it is given, it neither traps nor hangs. */

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { RegexSet, type Options } from "linrex";
import { precompile } from "linrex/precompile";
import { PrecompiledRegex } from "linrex/runtime";
import { describe, expect, it } from "vitest";
import { downloadOf } from "../../scripts/bench/download.js";
import { inRoot } from "../../scripts/support/paths.js";
import { randomBelow } from "../support/arbitraries.js";
import { answers, bodyOf, LAYOUTS, seal } from "./support.js";

interface Fixture {
  name: string;
  patterns: string[];
  options: Options;
  text: string;
  found: number[][];
}

const read = (file: string) =>
  new Uint8Array(readFileSync(inRoot("tests/precompiled/fixtures", file)));
const cases = JSON.parse(new TextDecoder().decode(read("cases.json"))) as Fixture[];
const fixtures = cases.flatMap((each) =>
  LAYOUTS.map((layout) => ({ ...each, layout, data: read(`${each.name}.v1.${layout}.bin`) })),
);

function inputOf({ text, options }: Fixture, times: number): string | Uint8Array {
  return options.bytes ? new TextEncoder().encode(text.repeat(times)) : text.repeat(times);
}

describe.each(fixtures)("the $layout fixture $name of version 1", (fixture) => {
  const { data, found, patterns, options } = fixture;

  it("has the documented envelope, and finds what it always did", () => {
    const regex = new PrecompiledRegex(data);
    const matches = [...regex.findAll(inputOf(fixture, 1))];
    expect(seal(bodyOf(data))).toEqual(data);
    expect(matches.map((it) => [it.start, it.end, it.patternIndex])).toEqual(found);
    const long = inputOf(fixture, 600);
    expect(answers(regex, long)).toEqual(answers(new RegexSet(patterns, options), long));
  });

  it("with changes under a right checksum, is refused or gives sound matches", () => {
    const next = randomBelow(Number(process.env.LINREX_SEED ?? 1));
    const outcomes = new Set<string>();
    for (let round = 0; round < 400; round++) {
      const body = [...bodyOf(data)];
      for (let changes = 1 + next(3); changes > 0; changes--) {
        // A Unicode class is most of a body, and the least of its logic.
        const at = [next(4), next(body.length), body.length - 1 - next(Math.min(500, body.length))][
          next(3)
        ];
        const change = [
          [next(256)],
          [next(8)],
          [body[at] ^ (1 << next(7))],
          [],
          [0xff, 0xff, next(128)],
        ];
        body.splice(at, 1, ...change[next(change.length)]);
      }
      outcomes.add(
        outcomeOf(seal(body), fixture.text.repeat(round % 4 === 0 ? 400 : 2) + "\ud800я"),
      );
    }
    expect([...outcomes].sort()).toEqual([MALFORMED, "sound"]);
  });
});

const MALFORMED =
  "cannot load the precompiled data: it is malformed, although its checksum is right";

function outcomeOf(data: Uint8Array, text: string): string {
  try {
    const regex = new PrecompiledRegex(data);
    const isSound = [new TextEncoder().encode(text), text].every((input) => {
      try {
        regex.isMatch(input);
      } catch (error) {
        if (error instanceof TypeError && typeof input === "string") return true;
        throw error;
      }
      const offsets = [0, ...regex.spans(input), input.length];
      const ascends = offsets.every((offset, index) => index === 0 || offsets[index - 1] <= offset);
      return ascends && regex.count(input, { start: 1, anchored: true }) <= 4 * input.length;
    });
    return isSound ? "sound" : "unsound";
  } catch (error) {
    return (error as Error).message;
  }
}

describe.each(LAYOUTS)("damaged %s data", (layout) => {
  const data = precompile(["[0-9]+x", "(?i)abc"], { layout });
  const load = (bytes: Uint8Array) => () => new PrecompiledRegex(bytes);

  it("is truncated wherever it is cut", () => {
    data.forEach((_, length) => expect(load(data.subarray(0, length))).toThrow("is truncated"));
  });

  it("is malformed wherever its body is cut, or if that goes on", () => {
    const body = bodyOf(data);
    body.forEach((_, length) => expect(load(seal(body.subarray(0, length)))).toThrow(MALFORMED));
    expect(load(seal([...body, 0]))).toThrow(MALFORMED);
  });

  it("is refused whichever byte is changed", () => {
    data.forEach((byte, at) => {
      const cause = ["magic number", "version", /truncated|longer/][at >> 2] ?? "checksum is wrong";
      expect(load(data.with(at, byte ^ 0x10))).toThrow(cause);
    });
  });

  it("is told apart from newer data, and from data with more after it", () => {
    expect(load(seal(bodyOf(data), 2))).toThrow("format version is newer than 1: update linrex");
    expect(load(Uint8Array.of(...data, 10))).toThrow("longer than its header says");
    expect(new PrecompiledRegex(data).count("12x ABC")).toBe(2);
  });
});

it("runs the example in the format's description, also with a hint from a later release", () => {
  const page = readFileSync(inRoot("docs/precompiled-format.md"), "utf8");
  const listing = /```text\n(.*?)```/s.exec(page)?.[1].replace(/ {2}.*/g, "") ?? "";
  const data = Uint8Array.from(listing.match(/\w\w/g) ?? [], (hex) => parseInt(hex, 16));
  const hinted = seal([...bodyOf(data).subarray(0, -1), 1 << 6, 1, 2, 3]);
  for (const each of [data, hinted])
    expect([...new PrecompiledRegex(each).spans("aab")]).toEqual([0, 2]);
});

it("is at most 25 KB gzipped, Wasm and JavaScript together", async () => {
  const inNode = ["dist/node/runtime.cjs", "dist/node/runtime.js"]
    .map((file) => gzipSync(readFileSync(inRoot(file)), { level: 9 }).length)
    .reduce((sum, bytes) => sum + bytes);
  expect(await downloadOf("linrex/runtime", "PrecompiledRegex")).toBeLessThanOrEqual(25_000);
  expect(inNode).toBeLessThanOrEqual(25 * 1024);
});
