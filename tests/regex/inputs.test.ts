/** Every kind of input, and that the caller's own text comes back untouched. */

import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { Haystack, Regex, RegexSet, type Input } from "../../ts/entries/index.js";
import { markMatches, utf8 } from "../support/results.js";

// Each length takes another way into Wasm.
describe.each([0, 20, 200, 1000, 40_000])("after %i characters", (length) => {
  const lead = "-".repeat(length);

  it("a lone surrogate survives replacing", () => {
    expect(new Regex("q").replace(`${lead}p\ud83dq`, "r")).toBe(`${lead}p\ud83dr`);
  });

  it("a lone surrogate is one character, and is not U+FFFD", () => {
    expect(markMatches("[^-]", `${lead}\udd8a\ud83e🦊\ud83e`)).toBe(
      `${lead}‹\udd8a›‹\ud83e›‹🦊›‹\ud83e›`,
    );
    expect(new Regex("\\x{FFFD}").isMatch(`${lead}p\ud83dq`)).toBe(false);
    expect(new Regex("\\x{FFFD}").find(`${lead}\ud83d\ufffd`)?.start).toBe(length + 1);
  });

  it("a lone surrogate in a pattern matches itself, and no half of a pair", () => {
    expect(markMatches("\ud83e|\udd8a", `${lead}🦊\ud83e \udd8a`)).toBe(
      `${lead}🦊‹\ud83e› ‹\udd8a›`,
    );
  });

  it("a byte order mark and NUL are kept", () => {
    const text = `\ufeff${lead}\0id=1`;
    expect(new Regex("1").replace(text, "2")).toBe(`\ufeff${lead}\0id=2`);
    expect(new Regex("1").replace(utf8(text), "2")).toEqual(utf8(`\ufeff${lead}\0id=2`));
  });

  it("Latin-1 is not taken for bytes", () => {
    expect(new Regex("é").find(`${lead}Ã©ǩé`)?.start).toBe(length + 3);
  });

  it("bytes are read afresh by each search", () => {
    const [regex, bytes] = [new Regex("b"), utf8(`${lead}a`)];
    expect(regex.isMatch(bytes)).toBe(false);
    bytes[length] = 0x62;
    expect(regex.isMatch(bytes)).toBe(true);
  });

  it("the bytes of a surrogate are no character, even just after a string that has one", () => {
    const regex = new Regex("[^-]");
    expect(regex.count(`${lead}\ud83d`)).toBe(1);
    expect(regex.count(Uint8Array.from([...utf8(lead), 0xed, 0xa0, 0xbd]))).toBe(0);
  });
});

describe("bytes", () => {
  const regex = new Regex("(b)+");

  it("come back as views of the caller's own", () => {
    const input = utf8("..abbc").subarray(2);
    const values = [
      regex.find(input)?.value,
      [...regex.capturesAll(input)][0].get(1),
      regex.split(input)[1],
    ];
    expect(values.map((value) => value?.buffer === input.buffer)).toEqual([true, true, true]);
    expect(values.map((value) => [value?.byteOffset, value?.length])).toEqual([
      [3, 2],
      [4, 1],
      [5, 1],
    ]);
  });

  it("keep invalid UTF-8 in values and pieces", () => {
    const input = Uint8Array.of(0xc3, 0x62, 0xff);
    expect(regex.split(input)).toEqual([Uint8Array.of(0xc3), Uint8Array.of(0xff)]);
    expect(new Regex("(?-u)b.", { bytes: true }).find(input)?.value).toEqual(
      Uint8Array.of(0x62, 0xff),
    );
  });

  const shared = new SharedArrayBuffer(4);
  new Uint8Array(shared).set(utf8("abbc"));

  it.each<[string, Input]>([
    ["a Buffer", Buffer.from("abbc")],
    ["an ArrayBuffer", utf8("abbc").buffer],
    ["a DataView of part of a buffer", new DataView(utf8("bbabbcbb").buffer, 2, 4)],
    ["a Uint16Array", new Uint16Array(utf8("bbabbcbb").buffer, 2, 2)],
    ["a view of shared memory", new Uint8Array(shared)],
    ["a Uint8Array from another realm", runInNewContext("Uint8Array.of(97, 98, 98, 99)")],
    ["an ArrayBuffer from another realm", runInNewContext("Uint8Array.of(97, 98, 98, 99).buffer")],
  ])("may be %s", (_, input) => {
    expect([...regex.spans(input)]).toEqual([1, 3]);
    expect(Array.from(regex.find(input)?.value as Uint8Array)).toEqual([98, 98]);
  });

  it("that are detached in mid-iteration are still searched", () => {
    const input = utf8("b ".repeat(10_000));
    const matches = regex.findAll(input);
    matches.next();
    structuredClone(input.buffer, { transfer: [input.buffer] });
    expect(Array.from(matches, ({ value }) => value[0])).toEqual(Array(9999).fill(98));
  });
});

it("takes lists, options and replacements from another realm", () => {
  const foreign = (code: string): never => runInNewContext(`(${code})`) as never;
  const set = new RegexSet(foreign('["a", "b"]'), foreign("{ caseInsensitive: true }"));
  expect([...set.filter(foreign('["c", "B"]'))]).toEqual([1]);
  expect(
    set.replace(
      new Haystack<Uint8Array>(foreign("Uint8Array.of(65)")),
      foreign("Uint8Array.of(0)"),
    ),
  ).toEqual(Uint8Array.of(0));
});
