/** A long string that is searched once has the stretches without a match left out. */

import fc from "fast-check";
import { expect, it } from "vitest";
import { Haystack, Regex } from "../../ts/entries/index.js";
import { programOf } from "../../ts/regex/matcher.js";
import { check } from "../support/arbitraries.js";

const PATTERNS = [
  "Холмс",
  "(?i)\\bхолмс\\b",
  "Холмс|福尔摩斯|🦊x",
  "(?<!ж)Хол.{0,20}с",
  "\\d\\d:\\d\\d",
];
const PIECES = [
  "Холмс",
  "ХОЛМС",
  "Холм",
  "福尔摩斯",
  "🦊x",
  "🦊",
  "\ud83e",
  "12:30",
  " ",
  "ж",
  "с",
];
const FILLERS = ["жизнь ", "中文", "é😀", "plain "];

const sparseText = fc
  .array(
    fc.tuple(
      fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }),
      fc.constantFrom(...FILLERS),
      fc.nat(900),
    ),
    { minLength: 100, maxLength: 200 },
  )
  .map((parts) =>
    parts.map(([pieces, filler, times]) => pieces.join("") + filler.repeat(times)).join(""),
  );

it("finds what a search of the whole text finds", () => {
  check(
    60,
    fc.property(
      fc.constantFrom(...PATTERNS),
      sparseText,
      fc.nat(5000),
      fc.nat(5000),
      (pattern, text, start, cut) => {
        const regex = new Regex(pattern);
        const at = {
          start: Math.min(start, text.length >> 1),
          end: text.length - Math.min(cut, text.length >> 1),
        };
        const whole = new Haystack(text);
        const expected = regex.spans(whole, at);
        whole.dispose();
        // The first search leaves gaps, and the second makes a whole copy.
        expect([regex.spans(text, at), regex.spans(text, at)]).toEqual([expected, expected]);
      },
    ),
  );
});

// Later versions encode quickly enough to do without.
it.runIf(parseInt(process.versions.node) < 25)("searches only the text around the hits", () => {
  const regex = new Regex("Ватсон");
  const text = `${"жизнь ".repeat(2000)}Ватсон`.repeat(50);
  expect(regex.count(text)).toBe(50);
  expect(programOf(regex).steps).toBeLessThan(text.length / 5);
});
