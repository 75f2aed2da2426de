/** A precompiled regex answers as `Regex` does. */

import fc from "fast-check";
import { RegexSet, type Options } from "linrex";
import { precompile } from "linrex/precompile";
import { PrecompiledRegex } from "linrex/runtime";
import { describe, expect, it } from "vitest";
import * as any from "../support/arbitraries.js";
import { answers, LAYOUTS } from "./support.js";

const utf8 = (text: string) => new TextEncoder().encode(text);

/** Overwrites some bytes with ones that begin, continue or never belong to a character. */
function broken(text: string, seed: number): Uint8Array {
  const next = any.randomBelow(seed);
  return utf8(text).map((byte) => (next(9) === 0 ? [0x80, 0xc3, 0xed, 0xff][next(4)] : byte));
}

type Shares = Parameters<typeof any.boundsIn>[1];

function compare(
  patterns: string[],
  options: Options,
  inputs: (string | Uint8Array)[],
  shares: Shares,
) {
  let data: Uint8Array[];
  try {
    data = LAYOUTS.map((layout) =>
      precompile(patterns, { ...options, layout, sizeLimit: 1 << 20 }),
    );
  } catch (error) {
    fc.pre((error as { kind?: string }).kind !== "too-big");
    throw error;
  }
  const [engine, loaded] = [
    new RegexSet(patterns, options),
    data.map((it) => new PrecompiledRegex(it)),
  ];
  for (const input of inputs) {
    for (const at of [undefined, any.boundsIn(input.length, shares)]) {
      const expected = answers(engine, input, at);
      for (const regex of loaded) expect(answers(regex, input, at)).toEqual(expected);
    }
  }
}

describe("against Regex", () => {
  it("on short strings with lone surrogates, and on invalid UTF-8", () => {
    const text = any.shortText(any.anyChar);
    any.check(
      500,
      fc.property(
        any.patterns,
        any.options,
        text,
        fc.nat(),
        any.shares,
        (patterns, options, text, seed, shares) =>
          compare(patterns, options, [text, utf8(text), broken(text, seed)], shares),
      ),
    );
  });

  it("on texts that cross in many steps", () => {
    const text = any.longText(any.anyChar, 12_000);
    any.check(
      40,
      fc.property(
        any.patterns,
        any.options,
        text,
        fc.nat(),
        any.shares,
        (patterns, options, { text }, seed, shares) =>
          compare(patterns, options, [text, broken(text, seed)], shares),
      ),
    );
  });

  it("with patterns that match raw bytes", () => {
    const raw = fc.constantFrom("", "(?-u:.)", "(?-u:[\\x80-\\xff])+", "|(?-u:\\xc3)");
    any.check(
      100,
      fc.property(
        any.pattern,
        raw,
        any.shortText(any.wellFormedChar, 40),
        fc.nat(),
        any.shares,
        (pattern, raw, text, seed, shares) =>
          compare([pattern + raw], { bytes: true }, [utf8(text), broken(text, seed)], shares),
      ),
    );
  });

  it.each<[string, Options]>([
    [".", { syntax: "ecmascript", unicode: false }],
    ["\\ud83e|x*", { syntax: "ecmascript", unicode: false }],
    ["\\ud83e", { syntax: "ecmascript" }],
    ["a|ab|abc", { syntax: "posix-extended" }],
    ["(?<![a-z])\\w(?=\\s)", {}],
    ["é", { wholeWord: true, caseInsensitive: true }],
    [".*b", { wholeLine: true, crlf: true }],
    ["\\w+$", {}],
    ["[a-c]{5}", {}],
    ["ab", { literal: true }],
    ["\\d{4}-\\d\\d", {}],
    ["", {}],
  ])("for %s with %o, on a text of many windows", (pattern, options) => {
    const text = "abc É ab\r\n🦊x\ud83e é abcabc 2031-05 я\n".repeat(3000) + "end";
    compare([pattern], options, [text], { from: 31, to: 97, anchored: false });
  });

  it("for no patterns, and for hundreds", () => {
    const next = any.randomBelow(1);
    const word = (first: number, letters: number) =>
      String.fromCodePoint(...Array.from({ length: 3 + next(3) }, () => first + next(letters)));
    for (const words of [[], Array.from({ length: 300 }, () => word(0x61, 26))]) {
      const text = [...words, "none"].map((each) => each + word(0x61, 26)).join(" ");
      compare(words, {}, [text.repeat(3)], { from: 10, to: 90, anchored: false });
    }
  });
});

it("interleaves its iterators with other searches, and with the engine's", () => {
  const [words, digits] = ["[a-z]+", "[0-9]"].map((it) => new PrecompiledRegex(precompile(it)));
  const text = "ab 1 é ".repeat(3000);
  let count = 0;
  for (const { value } of words.findAll(text)) {
    count += digits.count(`${value}12`) + new RegexSet(["b"]).count(value);
  }
  expect(count).toBe(9000);
});

it("gives views of the caller's bytes, from any buffer", () => {
  const regex = new PrecompiledRegex(precompile("b+").buffer);
  const bytes = utf8("xabbc");
  const value = regex.find(new DataView(bytes.buffer, 1))?.value;
  expect([value?.buffer === bytes.buffer, value?.byteOffset, value?.length]).toEqual([true, 2, 2]);
});

it("names a wrong argument, and then still works", () => {
  const regex = new PrecompiledRegex(precompile("a"));
  expect(() => regex.find(1 as never)).toThrow(
    new TypeError("input must be a string or bytes, not number"),
  );
  expect(() => regex.count("a", { start: 2 })).toThrow(RangeError);
  expect(() => regex.count("a", { from: 0 } as never)).toThrow('unknown option "from"');
  expect(() => new PrecompiledRegex("a" as never)).toThrow(TypeError);
  expect(() => new PrecompiledRegex(precompile("a", { bytes: true })).isMatch("a")).toThrow(
    "must be bytes",
  );
  expect(regex.count("aa")).toBe(2);
});

it("keeps working once so many are loaded that their memory is given back", () => {
  const data = precompile("[ab]*a[ab]{13}c");
  const [first, text] = [new PrecompiledRegex(data), `${"a".repeat(14)}c `.repeat(1000)];
  const matches = first.findAll(text);
  matches.next();
  for (let loaded = 0; loaded < 80 << 20; loaded += data.length) new PrecompiledRegex(data);
  data.fill(0);
  expect([[...matches].length, first.count(text)]).toEqual([999, 1000]);
});
