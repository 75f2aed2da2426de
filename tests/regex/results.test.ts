/** What results show, what they are made of, and how many there may be. */

import { inspect } from "node:util";
import { Haystack, Regex, RegexSet } from "linrex";
import { precompile } from "linrex/precompile";
import { LinearRegExp } from "linrex/regexp";
import { PrecompiledRegex } from "linrex/runtime";
import { describe, expect, expectTypeOf, it } from "vitest";
import { thrownBy } from "../support/results.js";

describe("captures", () => {
  const [captures] = new Regex("(?<key>\\w+)=(x)?(\\d+)").capturesAll("- id=42");

  it("can be indexed, destructured and spread into an array", () => {
    const [, key] = captures;
    expect([key, captures[0], captures[3], captures[4]]).toEqual(["id", "id=42", "42", undefined]);
    expect([...captures]).toEqual(["id=42", "id", undefined, "42"]);
  });

  it("keep their groups in JSON, in a copy and in a log", () => {
    const shown = { 0: "id=42", 1: "id", 3: "42", start: 2, end: 7, groups: { key: "id" } };
    expect(JSON.parse(JSON.stringify(captures))).toMatchObject(shown);
    expect(structuredClone(captures.toJSON())).toMatchObject(shown);
    for (const copy of [structuredClone(captures), Object.assign({}, captures)])
      expect(copy).toMatchObject({ value: "id=42", start: 2, end: 7, groups: { key: "id" } });
    expect(inspect(captures)).toMatch(/'3': '42'[^]*groups: .*{ key: 'id' }/);
    expect(inspect(captures.groups)).toBe("{ key: 'id' }");
  });
});

it("shows a regex's patterns and options, and none of an iterator's input", () => {
  expect(inspect(new Regex("a+", { dotAll: true }))).toMatch(/dotAll: true[^]*source: 'a\+'/);
  expect(JSON.stringify(new RegexSet(["a", "b"]))).toBe('{"options":{},"sources":["a","b"]}');
  expect(inspect(new Regex("a").findAll("a"))).toMatch(/\[Match Iterator\] {}$/);
});

it("tags the objects that a page keeps, so that Vue puts them behind no proxy", () => {
  const kept = [new Regex("a"), new RegexSet(["a"]), new Haystack("a")];
  expect(kept.map((each) => Object.prototype.toString.call(each))).toEqual(
    ["Regex", "RegexSet", "Haystack"].map((name) => `[object ${name}]`),
  );
});

describe.each([0, 5000])("after %i bytes", (length) => {
  const regex = new Regex("(b)+");
  const text = `${"-".repeat(length)}abbc b`;

  it("a Buffer gives Buffers, and a Uint8Array none", () => {
    const valuesOf = (input: Uint8Array | Haystack<Uint8Array>) => [
      regex.find(input)?.value,
      regex.captures(input)?.[1],
      [...regex.findAll(input)][0].value,
      [...regex.capturesAll(input)][0].extract()[0],
      regex.split(input)[1],
      regex.replace(input, "x"),
      regex.replaceAll(input, "<$1>"),
      regex.replaceAll(input, () => Uint8Array.of(1)),
    ];
    const buffer = Buffer.from(text);
    for (const value of [buffer, new Haystack(buffer)].flatMap(valuesOf))
      expect(value?.constructor).toBe(Buffer);
    for (const value of valuesOf(new Uint8Array(buffer)))
      expect(value?.constructor).toBe(Uint8Array);
    expectTypeOf(regex.replace(buffer, new Uint8Array(1))).toExtend<Buffer>();
  });

  it("a Haystack keeps the bytes as they were, even once they have left Wasm", () => {
    const buffer = Buffer.from(text);
    const haystack = new Haystack(buffer);
    buffer.fill("b");
    expect(String(regex.find(haystack)?.value)).toBe("bb");
    haystack.dispose();
    expect(String(regex.replaceAll(haystack, "x"))).toBe(text.replace(/b+/g, "x"));
  });

  it("an iterator finds the bytes as they were", () => {
    const buffer = Buffer.from(text);
    const iterators = [
      regex.findAll(buffer),
      regex.findAll(buffer, { start: length }),
      regex.capturesAll(buffer, { start: length }),
      new PrecompiledRegex(precompile("b+")).findAll(buffer),
    ];
    buffer.fill("z");
    for (const iterator of iterators) {
      expect(
        Array.from(iterator, ({ start, value }) => `${start - length} ${String(value)}`),
      ).toEqual(["1 bb", "5 b"]);
    }
  });

  it("a group inside a look-around is as it was", () => {
    const buffer = Buffer.from(text);
    const all = new Regex(/a(?=..(c))/).capturesAll(buffer);
    buffer.fill("z", length + 2);
    expect(Array.from(all, (captures) => String(captures[1]))).toEqual(["c"]);
  });
});

it("lets assertions see bytes far outside an iterator's bounds", () => {
  const bytes = Buffer.from(`x${"a".repeat(1000)}y`);
  const count = (pattern: string) =>
    [...new Regex(pattern).findAll(bytes, { start: 500, end: 503 })].length;
  expect(["^a", "a$", "\\ba", "(?<=xa*)a(?=a*y)"].map(count)).toEqual([0, 0, 0, 3]);
});

describe("resultLimit", () => {
  const options = { resultLimit: 3 };
  const regex = new Regex("(,)", options);
  const linear = new LinearRegExp(",", "g", options);
  const overridden = new LinearRegExp(",", "g", options);
  overridden.exec = (text) => LinearRegExp.prototype.exec.call(overridden, text);

  it.each<[string, commas: number, (text: string) => unknown]>([
    ["spans", 3, (text) => regex.spans(text)],
    ["spans with bounds", 3, (text) => regex.spans(text, { start: 0 })],
    ["precompiled spans", 3, (text) => new PrecompiledRegex(precompile(","), options).spans(text)],
    ["split", 2, (text) => regex.split(text)],
    ["replaceAll", 3, (text) => regex.replaceAll(text, "")],
    ["replaceAll with a group", 3, (text) => regex.replaceAll(text, "$1")],
    ["a string's match", 3, (text) => text.match(linear)],
    ["a string's split", 2, (text) => text.split(linear)],
    ["a string's replace", 3, (text) => text.replace(linear, "")],
    ["match through exec", 3, (text) => text.match(overridden)],
    ["split through exec", 2, (text) => text.split(overridden)],
    ["replace through exec", 3, (text) => text.replace(overridden, "")],
  ])("bounds %s", (_, commas, use) => {
    expect(() => use(",".repeat(commas))).not.toThrow();
    expect(thrownBy(() => use(",".repeat(commas + 1)))).toMatchObject({
      name: "LimitError",
      kind: "too-many-results",
    });
  });

  it("leaves counts, iterators and a lower limit alone", () => {
    const text = ",,,,,";
    expect([regex.count(text), [...regex.findAll(text)].length]).toEqual([5, 5]);
    expect(regex.split(text, { limit: 3 })).toEqual(["", "", ",,,"]);
    expect(regex.replaceAll(text, "", { limit: 3 })).toBe(",,");
  });

  it("has defaults, which can be raised", () => {
    const [commas, long] = [",".repeat(5_000_000), "x".repeat(1 << 20)];
    const raised = new Regex(",", { resultLimit: Infinity });
    expect(() => new Regex(",").split(commas)).toThrow("more than 5000000 results");
    expect(raised.split(commas).length).toBe(5_000_001);
    expect(() => new Regex(",").replaceAll(",".repeat(65), long)).toThrow("resultLimit");
    expect(raised.replaceAll(",".repeat(65), long).length).toBe(65 << 20);
  });
});

it("names each of many groups", () => {
  const letters = Array.from("abcdefghijkl");
  const regex = new Regex(letters.map((letter) => `(?<${letter}>.)`).join(""));
  const expected = letters.map((letter) => [letter, letter.toUpperCase()]);
  expect(Object.entries(regex.captures("ABCDEFGHIJKL")?.groups ?? {})).toEqual(expected);
});
