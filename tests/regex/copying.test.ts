/** However an input is copied into Wasm, the answers are the same. */

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Haystack, Regex, RegexSet } from "../../ts/entries/index.js";
import {
  anyChar,
  boundsIn,
  check,
  longText,
  options,
  pattern,
  patterns,
  shares,
  shortText,
  wellFormedChar,
} from "../support/arbitraries.js";
import { answers, utf8 } from "../support/results.js";

/** For each index of a well-formed string that splits no pair, its offset in UTF-8. */
function byteOffsets(text: string): (index: number) => number {
  const offsets = [0];
  for (const char of text) {
    const next = offsets[offsets.length - 1] + Buffer.byteLength(char);
    offsets.push(...(char.length === 2 ? [next - 2, next] : [next]));
  }
  return (index) => offsets[index];
}

const maybeShares = fc.option(shares, { nil: undefined, freq: 2 });
const texts = (char: fc.Arbitrary<string>) => ({
  short: shortText(char, 40).map((text) => ({ text })),
  long: longText(char, 20_000),
});

describe.each([
  ["short", 1000],
  ["long", 50],
] as const)("on %s texts", (size, runs) => {
  it("string indices correspond to byte offsets", () => {
    check(
      runs,
      fc.property(
        patterns,
        options,
        texts(wellFormedChar)[size],
        maybeShares,
        (sources, flags, { text }, part) => {
          const [set, toBytes] = [new RegexSet(sources, flags), byteOffsets(text)];
          const at = part && boundsIn(text.length, part);
          const byteAt = at && { ...at, start: toBytes(at.start), end: toBytes(at.end) };
          expect(answers(set, text, at, toBytes)).toEqual(answers(set, utf8(text), byteAt));
        },
      ),
    );
  });

  it("a Haystack answers as its string does", () => {
    check(
      runs,
      fc.property(
        patterns,
        options,
        texts(anyChar)[size],
        maybeShares,
        (sources, flags, { text }, part) => {
          const [set, at] = [new RegexSet(sources, flags), part && boundsIn(text.length, part)];
          using haystack = new Haystack(text);
          expect(answers(set, text, at)).toEqual(answers(set, haystack, at));
        },
      ),
    );
  });

  it("a Haystack answers as its bytes do, valid or not", () => {
    const char = fc.constantFrom(
      "a",
      "b",
      " ",
      "\xc3",
      "\xa9",
      "\xc3\xa9",
      "\xf0\x9f\xa6\x8a",
      "\x80",
      "\xff",
    );
    check(
      runs,
      fc.property(
        patterns,
        fc.boolean(),
        texts(char)[size],
        maybeShares,
        (sources, bytes, { text }, part) => {
          const [set, at] = [new RegexSet(sources, { bytes }), part && boundsIn(text.length, part)];
          const input = Buffer.from(text, "latin1");
          using haystack = new Haystack(input);
          expect(answers(set, input, at)).toEqual(answers(set, haystack, at));
        },
      ),
    );
  });
});

it("a tiny string answers the same on the fast path as with bounds", () => {
  const text = fc.oneof(
    shortText(anyChar),
    shortText(anyChar, 260),
    shortText(fc.constantFrom("a", "b", " "), 20),
  );
  check(
    1000,
    fc.property(patterns, options, text, (sources, flags, tiny) => {
      const set = new RegexSet(sources, flags);
      expect(answers(set, tiny)).toEqual(answers(set, tiny, { start: 0 }));
    }),
  );
});

it("filter agrees with isMatch", () => {
  const items = fc.array(shortText(anyChar), { maxLength: 80, size: "max" });
  check(
    1000,
    fc.property(patterns, options, items, (sources, flags, list) => {
      const set = new RegexSet(sources, flags);
      expect([...set.filter(list)]).toEqual(
        [...list.keys()].filter((index) => set.isMatch(list[index])),
      );
    }),
  );
});

it("replaceAll and split cut where spans says", () => {
  check(
    60,
    fc.property(pattern, longText(anyChar, 10_000), (source, { text }) => {
      const regex = new Regex(source);
      const cuts = [0, ...regex.spans(text), text.length];
      const pieces = Array.from({ length: cuts.length / 2 }, (_, index) =>
        text.slice(cuts[2 * index], cuts[2 * index + 1]),
      );
      expect(regex.split(text).join("|")).toBe(pieces.join("|"));
      expect(regex.replaceAll(text, "|")).toBe(pieces.join("|"));
      expect(regex.replaceAll(text, "$0")).toBe(text);
    }),
  );
});

describe.each(["🦊", "\ud83e", "\udd8a", "\udd8a\ud83e", "\ud83e🦊", "€"])("%j", (odd) => {
  const edges = [16, 128, 256, 4096 - 32, 4096, 8192 - 32, 8192, 16_384, 32_768, 49_152];

  it.each(["-", "é"])(
    "is read rightly at every edge of a vector, window or chunk of %s",
    (filler) => {
      const regex = new Regex("[^-é]");
      for (const edge of edges) {
        for (let start = edge - 10; start <= edge + 2; start++) {
          const text = `${filler.repeat(start)}${odd}${filler.repeat(50)}x`;
          const expected = [...text.matchAll(/[^-é]/gu)].flatMap((found) => [
            found.index,
            found.index + found[0].length,
          ]);
          using haystack = new Haystack(text);
          expect([...regex.spans(text)]).toEqual(expected);
          expect([...regex.spans(haystack)]).toEqual(expected);
          expect([...regex.spans(`${text} `, { start, end: text.length })]).toEqual(expected);
        }
      }
    },
  );
});

describe("a window that slides", () => {
  it("loses no match of bytes", () => {
    check(
      12,
      fc.property(pattern, longText(wellFormedChar, 700_000), (source, { text }) => {
        const [regex, bytes] = [new Regex(source), utf8(text)];
        using haystack = new Haystack(bytes);
        expect(
          Buffer.from(regex.spans(bytes).buffer).equals(Buffer.from(regex.spans(haystack).buffer)),
        ).toBe(true);
        expect(regex.count(bytes)).toBe(regex.count(haystack));
      }),
    );
  });

  const stretch = `${"🦊".repeat(500)}\ud83e 𐐀word𐐀 `;
  const text = stretch.repeat(30_000);

  it.each([
    ["\\b\\w+\\b", 30_000],
    ["word", 30_000],
    ["🦊+", 30_000],
    ["\ud83e", 30_000],
    ["\udd8a|\\bword|^ ", 0],
    ["^.", 1],
    [".$", 1],
    [".+", 1],
  ])("finds %j in a string %i times", (source, count) => {
    const regex = new Regex(source);
    const spans = regex.spans(text);
    expect([regex.count(text), spans.length]).toEqual([count, 2 * count]);
    expect(
      spans.every((offset, index) => index < 2 || offset === spans[index - 2] + stretch.length),
    ).toBe(true);
  });
});
