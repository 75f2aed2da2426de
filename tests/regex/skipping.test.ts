/** Text in which no match can lie is not copied, and the answers are the same. */

import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { TransferKind } from "../../ts/abi/index.js";
import * as strings from "../../ts/binding/strings.js";
import { Haystack, Regex } from "../../ts/entries/index.js";
import { programOf } from "../../ts/regex/matcher.js";
import { LinearRegExp } from "../../ts/regexp/regexp.js";
import { boundsIn, check, shares } from "../support/arbitraries.js";
import { answers, utf8 } from "../support/results.js";

/** Each means the same to `RegExp`, on these texts. */
const WITH_RARE_CHAR = [
  "Q",
  "aQb",
  "福尔b?",
  "(a{0,9})Q(b*)",
  "[^-]{0,3}Q",
  "(🦊|€){1,4}Q",
  "(?:aQ)+",
  "a*Q",
  "(?<!a)Q(?!b)",
  "(?<=€a)Q",
  "Q[^Z]*Z",
  "Q(?:.*Z)?",
];
const WITH_ONE_OF_FEW = ["[QZ€]", "aQ|(Z)b*", "\\b(?:[QZ]a*|福尔)", "aQb|b?Qa|a*Z", "([QZ])+a?"];
const AT_AN_END = ["^[^Q]*Q?", "^a?", "[^Q]{0,3}$", "(Q|🦊|€a)$", "$"];
const PIECES = ["Q", "aQb", "a", "aaaaaa", "b", "福尔", "福", "🦊", "\ud83e", "\udd8a", "€a", "Z"];

/** Gaps of up to a few units, about a window, or many windows. */
const texts = fc.constantFrom(3, 400, 12_000).chain((gap) =>
  fc
    .array(
      fc.tuple(
        fc
          .constantFrom("-", "é", "🦊", "a-")
          .chain((unit) => fc.nat(gap).map((n) => unit.repeat(n))),
        fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }),
      ),
      { maxLength: gap > 1000 ? 12 : 300, size: "max" },
    )
    .map((parts) => parts.map(([filler, pieces]) => filler + pieces.join("")).join("")),
);
const patterns = fc.constantFrom(...WITH_RARE_CHAR, ...WITH_ONE_OF_FEW, ...AT_AN_END, "福尔");

it.each(WITH_RARE_CHAR)("%s skips to a character", (pattern) => {
  expect(programOf(new Regex(pattern)).transfer.kind).toBe(TransferKind.SkipTo);
});

it.each([
  ["[<>&]", "&<>"],
  ["@\\w+|\\bx#\\d|@", "@#"],
  ["[<>]?a", ""],
  ["[!-/]", ""],
  ["Q|[^a]", ""],
])("every match of %s has one of the rare characters '%s'", (pattern, chars) => {
  expect(
    programOf(new Regex(pattern))
      .rareChars.map(({ char }) => char)
      .join(""),
  ).toBe(chars);
});

it("finds plain text beyond ASCII with no copy", () => {
  expect(programOf(new Regex("福尔")).transfer.kind).toBe(TransferKind.IndexOf);
});

it.each([
  ["0", undefined],
  ["「", undefined],
  ["\\t", undefined],
  ["Ёж", "ж"],
])("%s skips to no character that indexOf is slow to find among other scripts", (pattern, rare) => {
  const { text, index } = programOf(new Regex(pattern)).transfer;
  expect(text.at(index)).toBe(rare);
});

it("a string answers as its Haystack does", () => {
  check(
    400,
    fc.property(patterns, texts, fc.option(shares, { freq: 2 }), (pattern, text, part) => {
      const [regex, at] = [new Regex(pattern), part ? boundsIn(text.length, part) : undefined];
      using haystack = new Haystack(text);
      expect(answers(regex, text, at)).toEqual(answers(regex, haystack, at));
    }),
  );
});

it("LinearRegExp answers as RegExp does", () => {
  const matches = (text: string, regex: RegExp): string =>
    JSON.stringify(Array.from(text.matchAll(regex), (found) => [found.index, ...found]));
  check(
    400,
    fc.property(
      patterns.filter((pattern) => pattern !== "Q(?:.*Z)?"),
      fc.constantFrom("g", "gu"),
      texts,
      (pattern, flags, text) => {
        expect(matches(text, new LinearRegExp(pattern, flags))).toBe(
          matches(text, new RegExp(pattern, flags)),
        );
      },
    ),
  );
});

describe("of 5 million units", () => {
  const filler = "-".repeat(50_000);

  it.each([
    ["aQb", `${filler}aQb`.repeat(100), 100],
    ["a*Q", filler.repeat(100), 0],
    ["a*Q", `${filler}aaQ`.repeat(100), 100],
    ["[QZ]|€a", `${filler}Z€a`.repeat(100), 200],
    ["[a-c]{2}$", `${filler.repeat(100)}ab`, 1],
    ["^-?", filler.repeat(100), 1],
  ])("%s reads few", (pattern, text, count) => {
    using regex = new Regex(pattern);
    const before = programOf(regex).steps;
    expect(regex.count(text)).toBe(count);
    expect(programOf(regex).steps - before).toBeLessThan(50_000);
  });

  it("finds what follows a stretch in which skipping did not pay", () => {
    const text = `${"Q-".repeat(20_000)}aQb${filler.repeat(100)}aQb`;
    expect([...new Regex("aQb").spans(text)]).toEqual([40_000, 40_003, 5_040_003, 5_040_006]);
  });
});

it.each(["Q[ab]", "[QZ]+[ab]", "a?Q[ab]|aZ", "(?<!Q)a*Q\\b"])(
  "%s finds hits that are side by side, wherever indexOf's reach ends",
  (pattern) => {
    const regex = new Regex(pattern);
    for (const pieces of ["Qb", "QQb", "aQQaZ", "ZaQ", "QaaQ"]) {
      for (let gap = 2040; gap < 2052; gap++) {
        const text = "-".repeat(gap) + pieces + "-".repeat(4090) + pieces;
        using haystack = new Haystack(text);
        expect(regex.spans(text)).toEqual(regex.spans(haystack));
      }
    }
  },
);

it("an early match does not look far for a character that is absent", () => {
  const text = `${"-".repeat(3000)}Q${"-".repeat(1_000_000)}`;
  const searched = vi.spyOn(strings, "indexOf");
  expect(new Regex("[QZ]").find(text)?.start).toBe(3000);
  const lengths = searched.mock.calls.map(([within]) => within.length);
  searched.mockRestore();
  expect(lengths.length).toBeGreaterThan(0);
  expect(Math.max(...lengths)).toBeLessThan(20_000);
});

it("an ending is found in bytes from near their end", () => {
  const bytes = utf8(`${"🦊".repeat(100_000)}é`);
  expect([...new Regex(".{2}$").spans(bytes)]).toEqual([399_996, 400_002]);
});
