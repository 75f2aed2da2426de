/** Random patterns and texts over a few characters, so that they often match. */

import fc from "fast-check";

/** The same cases each time, unless `LINREX_SEED` asks for others. */
export function check<Values>(runs: number, property: fc.IProperty<Values>): void {
  fc.assert(property, { seed: Number(process.env.LINREX_SEED ?? 1), numRuns: runs });
}

export function checkAsync<Values>(
  runs: number,
  property: fc.IAsyncProperty<Values>,
): Promise<void> {
  return fc.assert(property, { seed: Number(process.env.LINREX_SEED ?? 1), numRuns: runs });
}

const CHARS = ["a", "b", "c", "A", "1", " ", "\n", "\r", "é", "я", "€", "\u212a", "🦊", "𐐀"];
export const wellFormedChar = fc.constantFrom(...CHARS);
export const anyChar = fc.constantFrom(...CHARS, "\ud83e", "\udd8a", "\ufffd");

export function shortText(char: fc.Arbitrary<string>, maxLength = 12): fc.Arbitrary<string> {
  return fc.string({ unit: char, maxLength, size: "max" });
}

/** A few short pieces in random order, some of them in long runs. */
export function longText(char: fc.Arbitrary<string>, length: number): fc.Arbitrary<Described> {
  const pieces = fc.array(fc.string({ unit: char, minLength: 1, maxLength: 5 }), {
    minLength: 2,
    maxLength: 8,
  });
  return fc.tuple(pieces, fc.noShrink(fc.nat()), fc.constantFrom(1, 40, 3000)).map((recipe) => {
    const [choices, seed, longestRun] = recipe;
    const next = randomBelow(seed);
    let text = "";
    while (text.length < length) {
      text += choices[next(choices.length)].repeat(next(8) === 0 ? 1 + next(longestRun) : 1);
    }
    return { text, [fc.toStringMethod]: () => `longText(${JSON.stringify(recipe)})` };
  });
}

/** A failure shows how the text was made, and not all of it. */
export interface Described {
  text: string;
}

export function randomBelow(seed: number): (limit: number) => number {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

const LITERALS = ["a", "b", "c", "ab", "abc", "ba", "1", " ", "é", "яa", "€", "🦊"];
const CLASSES = [".", "[ab]", "[^a]", "[^ \\n]", "[a-cé🦊]", "\\w", "\\W", "\\d", "\\s", "\\p{Lu}"];
const ASSERTIONS = ["^", "$", "(?m:^)", "(?m:$)", "(?mR:$)", "\\b", "\\B", "\\<", "(?-u:\\b)"];
const REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,9}", "{2,}?"];

export const pattern = fc.letrec<{ node: string }>((tie) => ({
  node: fc.oneof(
    { maxDepth: 3, depthSize: "large" },
    fc.oneof(
      { arbitrary: fc.constantFrom(...LITERALS), weight: 4 },
      { arbitrary: fc.constantFrom(...CLASSES), weight: 3 },
      { arbitrary: fc.constantFrom(...ASSERTIONS), weight: 1 },
    ),
    {
      arbitrary: fc
        .array(tie("node"), { minLength: 2, maxLength: 3 })
        .map((parts) => parts.join("")),
      weight: 3,
    },
    fc.array(tie("node"), { minLength: 2, maxLength: 4 }).map((parts) => `(?:${parts.join("|")})`),
    {
      arbitrary: fc
        .tuple(tie("node"), fc.constantFrom(...REPEATS))
        .map(([body, repeat]) => `(?:${body})${repeat}`),
      weight: 2,
    },
    tie("node").map((body) => `(${body})`),
  ),
})).node;

/** One pattern, or a set. */
export const patterns = fc.oneof(
  { arbitrary: pattern.map((only) => [only]), weight: 3 },
  fc.array(pattern, { minLength: 2, maxLength: 4 }),
);

export const options = fc.record(
  { caseInsensitive: fc.boolean(), longest: fc.boolean() },
  { requiredKeys: [], noNullPrototype: true },
);

/** Bounds as shares of a text's length. */
export const shares = fc.record({ from: fc.nat(100), to: fc.nat(100), anchored: fc.boolean() });

export function boundsIn(
  length: number,
  { from, to, anchored }: { from: number; to: number; anchored: boolean },
): { start: number; end: number; anchored: boolean } {
  const [start, end] = [Math.min(from, to), Math.max(from, to)].map((share) =>
    Math.round((length * share) / 100),
  );
  return { start, end, anchored };
}
