/** Seeded patterns and haystacks, drawn from few characters so that they often meet. */

import { Random as Choices, times } from "../../scripts/bench/suites/random.js";

export class Random extends Choices {
  below(bound: number): number {
    return this.between(0, bound - 1);
  }

  /** From `least` to `most` pieces, joined. */
  some(least: number, most: number, piece: () => string, separator = ""): string {
    return times(this.between(least, most), piece).join(separator);
  }
}

export function hostAccepts(source: string, flags = ""): boolean {
  try {
    new RegExp(source, flags);
    return true;
  } catch {
    return false;
  }
}

/** Modifiers and duplicate names came together. Before them, V8 also had faults under `iv`. */
export const HOST_IS_2025 = hostAccepts("(?i:(?<a>x)|(?<a>y))");

const words = (text: TemplateStringsArray): string[] => text.raw[0].trim().split(/\s+/);

const COMMON = ["a", "a", "a", "b", "b", "c"];
const RARE = [...Array.from("ABkKsS1_ -\n\r\u2028éÉßſ\u212aσςΣ😀😎𐐀𐐨"), "\ud83d", "\ude00"];
const ESCAPES = words`\d \D \w \W \s \S \n \x61 \u0062 \ud83d \ude00 \ud83d\ude00 \cJ \0 \.`;
const PROPERTIES = words`\p{Lu} \P{Lu} \p{Ll} \P{L} \p{sc=Greek} \p{Emoji} \u{1F600}`;
const RANGES = words`a-c A-Z 0-9 à-ÿ \u0100-\uffff \ud800-\udbff`;
const REPEATS = words`* + ? * + ? {2} {0} {1} {0,2} {1,3} {2,}`;
const OPENINGS = words`( ( ( (?: (?: (?= (?! (?<= (?<!`;
// V8 misses matches of `a|(?i:a.*|b\w*?)\B`, so only the short patterns of `soup` modify `i`.
const MODIFIERS = words`(?m: (?s-m: (?<x> (?<x>`;
const TOKENS = words`
  a b k c u x p q 0 1 2 8 - - , ^ $ . * + ? | ( ( ) ) ) [ [ ] ] ] [^ { } {1} {1,} {2,1} {,1} < > = ! : /
  & && -- ~~ _ é 😀 \ \ \ \b \B \c \d \W \k \k<a> \1 \2 \00 \18 \377 \400 \x4 \x41 \u004 \u0041
  \u{41} \u{110000} \ud83d \ude00 \- \& \p{L} \P{Lu} \p{l} \p{Greek} \p{Emoji_Keycap_Sequence} \q{ \q{ab|c}
  (? (?: (?= (?! (?<= (?<! (?< (?<b> (?<\u0063> (?<𐐀>`;

export function character(random: Random): string {
  return random.pick(random.below(3) > 0 ? COMMON : RARE);
}

export function haystack(random: Random, most = 10): string {
  return random.some(0, most, () => character(random));
}

export function flags(random: Random): string {
  const chosen = Array.from("dggimsy").filter(() => random.below(4) === 0);
  const mode = random.pick(["", "", "u", HOST_IS_2025 || !chosen.includes("i") ? "v" : "u"]);
  return [...new Set(chosen), mode].join("");
}

/** Pieces of syntax in any order. Most are not patterns, and the rest are odd ones. */
export function soup(random: Random): string {
  const tokens = HOST_IS_2025
    ? [...TOKENS, ...MODIFIERS, "(?i:", "(?-i:", "(?-:", "(?ii:", "(?i-i:", "(?i)"]
    : TOKENS;
  const text = random.some(1, 6, () => random.pick(tokens));
  return random.pick([text, text, `[${text}]`, `(?<a>a)${text}`]);
}

/** A pattern that is nearly always valid. */
export function pattern(random: Random, flags: string, withReferences: boolean): string {
  const isStrict = flags.includes("u") || flags.includes("v");
  const escape = (): string =>
    random.pick(isStrict && random.below(3) === 0 ? PROPERTIES : ESCAPES);
  const literal = (): string => character(random).replace("-", "\\x2d");
  const member = (): string => random.pick([literal, literal, escape, () => random.pick(RANGES)])();
  let names = 0;

  function brackets(depth: number): string {
    const opening = random.pick(["[", "[", "[^"]);
    if (!flags.includes("v") || depth === 0) return `${opening}${random.some(0, 3, member)}]`;
    // V8 does not fold a string of one character, as it should.
    const string = (): string =>
      flags.includes("i")
        ? random.some(2, 3, () => random.pick(COMMON))
        : random.some(0, 3, literal);
    const strings = (): string => `\\q{${random.some(1, 3, string, "|")}}`;
    const operator = random.pick(["", "&&", "--"]);
    // An older V8 keeps the characters of a class that it intersects with strings.
    const kinds = [
      literal,
      escape,
      () => brackets(depth - 1),
      operator === "&&" && !HOST_IS_2025 ? literal : strings,
    ];
    return `${opening}${random.some(1, 3, () => random.pick(kinds)(), operator)}]`;
  }

  function term(depth: number): string {
    const kind = random.below(depth > 0 ? 15 : 10);
    if (kind === 0) return random.pick(["^", "$", "\\b", "\\B"]);
    let atom;
    if (kind >= 10) {
      const openings = [...OPENINGS, `(?<n${names++}>`, ...(HOST_IS_2025 ? MODIFIERS : [])];
      const opening = random.pick(openings);
      atom = `${opening}${branches(depth - 1)})`;
      if (/[=!]/.test(opening) && (isStrict || opening.includes("<"))) return atom;
    } else if (kind <= 2 && withReferences) {
      atom = random.pick(["\\1", "\\1", "\\2", "\\k<n0>"]);
    } else {
      atom = random.pick([
        literal,
        literal,
        literal,
        literal,
        escape,
        () => ".",
        () => brackets(2),
      ])();
    }
    return random.below(5) < 2 ? atom + random.pick(REPEATS) + random.pick(["", "", "?"]) : atom;
  }

  function branches(depth: number): string {
    const branch = (): string => random.some(random.pick([0, 1, 1, 1]), 3, () => term(depth));
    return random.some(1, random.pick([1, 2, 3]), branch, "|");
  }

  return branches(random.pick([1, 2, 2, 3]));
}
