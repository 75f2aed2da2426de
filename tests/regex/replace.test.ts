/** `replace`, `replaceAll`, their templates, and `split`. */

import { describe, expect, it } from "vitest";
import { Haystack, Regex, RegexError } from "../../ts/entries/index.js";
import { thrownBy, utf8 } from "../support/results.js";

const digit = new Regex("\\d");

describe("replacing", () => {
  it("takes the first match, all of them, or as many as the limit", () => {
    expect(digit.replace("1é2é3", "#")).toBe("#é2é3");
    expect(
      [undefined, 0, 2, 9, Infinity].map((limit) => digit.replaceAll("1é2é3", "#", { limit })),
    ).toEqual(["#é#é#", "1é2é3", "#é#é3", "#é#é#", "#é#é#"]);
  });

  it.each(["#", "$1", () => "#"])("keeps to a limit beyond one batch, with %s", (replacement) => {
    const replaced = new Regex("1(#)").replaceAll("1#".repeat(10_000), replacement, {
      limit: 9000,
    });
    expect(replaced).toBe("#".repeat(9000) + "1#".repeat(1000));
  });

  it("iterates as findAll does", () => {
    expect(new Regex("7*|k").replaceAll("7k🦊", "#")).toBe("#k#🦊#");
    expect(new Regex("^-").replaceAll("--n", "")).toBe("-n");
  });

  it("calls a function with each match, and takes its result as plain text", () => {
    const replaced = new Regex("(?<n>\\d)").replaceAll(
      "🦊1 2",
      ({ groups, start }) => `$${groups.n}@${start}`,
    );
    expect(replaced).toBe("🦊$1@2 $2@4");
  });

  it("gives new bytes for bytes, from a template, bytes or a function", () => {
    const input = Uint8Array.of(0xff, 0x31, 0xc3);
    expect(digit.replaceAll(input, "é$0")).toEqual(Uint8Array.of(0xff, 0xc3, 0xa9, 0x31, 0xc3));
    expect(digit.replaceAll(input, Uint8Array.of(0xfe, 0xfe))).toEqual(
      Uint8Array.of(0xff, 0xfe, 0xfe, 0xc3),
    );
    expect(digit.replace(input, ({ value }) => value.map((byte) => byte + 1))).toEqual(
      Uint8Array.of(0xff, 0x32, 0xc3),
    );
    expect(digit.replaceAll(input, () => "")).toEqual(Uint8Array.of(0xff, 0xc3));
    expect(input).toEqual(Uint8Array.of(0xff, 0x31, 0xc3));
    // These lengths lie on both sides of each way to encode.
    for (const piece of ["a", "語"].flatMap((it) => [48, 49, 1024, 1025].map((n) => it.repeat(n))))
      expect(digit.replaceAll(Buffer.from("1-1"), () => piece).toString()).toBe(
        `${piece}-${piece}`,
      );
  });

  it("gives the kind of text that a Haystack holds", () => {
    expect(digit.replace(new Haystack("a1"), "é")).toBe("aé");
    expect(digit.replace(new Haystack(utf8("a1")), "é")).toEqual(utf8("aé"));
  });

  it("passes on what the function throws, and then still works", () => {
    const error = new Error("mine");
    const fail = (): string => {
      throw error;
    };
    expect(thrownBy(() => digit.replaceAll("12", fail))).toBe(error);
    expect(digit.replaceAll("12", "#")).toBe("##");
  });
});

describe("a template", () => {
  const regex = new Regex("(?<letter>[a-z])(\\d)(?<a.b>!)?");

  it.each([
    ["$2$1", "7w"],
    ["$0$0", "w7w7"],
    ["$letter-", "w-"],
    ["${letter}s${2}50", "ws750"],
    ["[$3${a.b}]", "[]"],
    ["$$1 $$$1", "$1 $w"],
    ["5 $ or $", "5 $ or $"],
    ["\\1\\n", "\\1\\n"],
    ["", ""],
  ])("%j gives %j", (template, expected) => {
    expect(regex.replace("w7", template)).toBe(expected);
    expect(regex.replace(utf8("w7"), template)).toEqual(utf8(expected));
  });

  it.each([
    ["$1x", [0, 3], "${1}x"],
    ["$1$250", [2, 6], "${2}50"],
    ["🦊$letters", [2, 10], "${letter}s"],
    ["$4", [0, 2], "no such group"],
    ["${}", [0, 3], "no such group"],
    ["a${letter", [1, 9], "not closed"],
    ["$&", [0, 2], "$0"],
    ["$<letter>", [0, 2], "${name}"],
  ])("%j is refused at %j with %j, even where nothing matches", (template, span, words) => {
    const error = thrownBy(() => regex.replaceAll("", template));
    expect(error).toBeInstanceOf(RegexError);
    expect(error).toMatchObject({ kind: "template", span, patternIndex: 0 });
    expect(error.message).toContain(words);
  });

  it("is read afresh for each regex", () => {
    expect(new Regex("(?<x>a)(b)").replace("ab", "$x")).toBe("a");
    expect(new Regex("(a)(?<x>b)").replace("ab", "$x")).toBe("b");
  });
});

describe("split", () => {
  const comma = new Regex("(,)");

  it("keeps empty pieces, and leaves groups out", () => {
    expect(comma.split(",a,,é,")).toEqual(["", "a", "", "é", ""]);
    expect(comma.split("")).toEqual([""]);
  });

  it("cuts at every character for the empty pattern", () => {
    expect(new Regex("").split("a🦊")).toEqual(["", "a", "🦊", ""]);
  });

  it("leaves the rest in the last piece that the limit allows", () => {
    expect([0, 1, 2, 4].map((limit) => comma.split("a,b,c", { limit }))).toEqual([
      [],
      ["a,b,c"],
      ["a", "b,c"],
      ["a", "b", "c"],
    ]);
  });

  it("gives more pieces than one batch holds", () => {
    const pieces = Array.from({ length: 20_000 }, (_, index) => `я${index}`);
    expect(comma.split(pieces.join())).toEqual(pieces);
  });
});
