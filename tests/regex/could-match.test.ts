/** `couldMatch` agrees with trying every short continuation. */

import fc from "fast-check";
import { expect, it } from "vitest";
import { Haystack, Regex, RegexSet, type Options } from "../../ts/entries/index.js";
import { anyChar, check, patterns, shortText } from "../support/arbitraries.js";

const LETTERS = ["a", "é", " ", "\n"];
const MAX_ATOMS = 4;
const ATOMS = ["a", "a", "é", " ", "\\n", ".", "\\w", "[^é]", "[^\\s\\S]", "^", "$", "\\b", "\\B"];

function stringsUpTo(length: number, letters = LETTERS): string[] {
  if (length === 0) return [""];
  return [
    "",
    ...stringsUpTo(length - 1, letters).flatMap((rest) => letters.map((first) => first + rest)),
  ];
}

/** Each atom needs a character at most, and an assertion may need one on either side. */
const CONTINUATIONS = stringsUpTo(MAX_ATOMS + 2);

const atom = fc.constantFrom(...ATOMS);
const part = fc.oneof(
  { arbitrary: atom, weight: 3 },
  fc.tuple(atom, atom, fc.constantFrom("", "?", "*", "+")).map(([a, b, n]) => `(?:${a}|${b})${n}`),
);
const smallPattern = fc
  .tuple(fc.constantFrom("^", "^", ""), fc.array(part, { minLength: 1, maxLength: MAX_ATOMS }))
  .map(([anchor, parts]) => anchor + parts.join(""));

it("is exact without look-around", () => {
  const options = fc.constantFrom<Options>(
    {},
    { multiLine: true },
    { syntax: "ecmascript", multiLine: true },
    { syntax: "re2" },
    { wholeWord: true },
    { maxEdits: 1 },
  );
  const sources = fc.array(smallPattern, { minLength: 1, maxLength: 2 });
  const typed = shortText(fc.constantFrom(...LETTERS), 3);
  const property = fc.property(sources, options, typed, (source, own, text) => {
    const set = new RegexSet(source, own);
    const expected = set.filter(CONTINUATIONS.map((more) => text + more)).length > 0;
    expect([set.couldMatch(text), set.couldMatch(Buffer.from(text))]).toEqual([expected, expected]);
  });
  check(300, property);
});

it("is exact with atomic groups, conditionals and negative look-ahead", () => {
  const word = fc.constantFrom("a", "a", "é", "aé", "éa", "aa", "[aé]", "a\\b", "");
  const perlPart = fc
    .tuple(word, word)
    .chain(([a, b]) =>
      fc.constantFrom(
        a,
        `(?>${a}|${b})`,
        `(?:${a}|${b})*+`,
        `(?:${a})?+`,
        `(?:${a}){1,2}+`,
        `(?(1)${a}|${b})`,
        `(?!${a}${b})`,
      ),
    );
  const source = fc
    .tuple(
      fc.constantFrom("^", "^", ""),
      fc.array(perlPart, { maxLength: 3 }),
      fc.constantFrom("", "$", "a"),
    )
    .map(([start, parts, end]) => `${start}(é)?${parts.join("")}${end}`);
  const continuations = stringsUpTo(8, ["a", "é"]).flatMap((more) => [
    more,
    `${more} `,
    `${more}x`,
  ]);
  const property = fc.property(source, shortText(fc.constantFrom("a", "é"), 4), (pattern, text) => {
    const regex = new Regex(pattern, { syntax: "perl" });
    const expected = regex.filter(continuations.map((more) => text + more)).length > 0;
    expect(regex.couldMatch(text)).toBe(expected);
  });
  check(1000, property);
});

it.each([String.raw`^(\((?1)*\))$`, "a(*SKIP)(*FAIL)|^a", "^(?>(?:ab)++a|a)c"])(
  "refuses %s, for which it cannot tell",
  (pattern) => {
    const regex = new Regex(pattern, { syntax: "perl", backtrackLimit: 99 });
    expect(() => regex.couldMatch("")).toThrow(/cannot tell for recursion/);
  },
);

it("is true of every prefix of a text with a match, even within a character", () => {
  const shapes = [
    "^(?:%)$",
    "^(?=%).",
    "^(?!%).+$",
    "^.+(?<=%)$",
    "^(%)\\1",
    "^(%)(?1)$",
    "^(?!q)(a(?1)|%)$",
    "^(?>%|(?=.)).$",
    "^(%)?(?(1)a|.)",
    "a(*SKIP)(*FAIL)|\\G(?!q)(?:%)",
    "^(?>%)\\K.",
  ];
  const options = fc.constantFrom<Options>({}, { bytes: true }, { bytes: true, unicode: false });
  const cases = [patterns, fc.constantFrom(...shapes), options, shortText(anyChar, 4)] as const;
  const property = fc.property(...cases, ([source], shape, own, text) => {
    const pattern = shape.replace("%", () =>
      source.replace(/\(\?(mR|-u):|\\</g, (it) => (it === "\\<" ? "\\b" : "(?:")),
    );
    const regex = new Regex(pattern, { ...own, syntax: "perl", backtrackLimit: 1e6 });
    for (const input of own.bytes ? [Buffer.from(text)] : [text, Buffer.from(text)]) {
      if (!regex.isMatch(input)) continue;
      for (let end = 0; end <= input.length; end++)
        expect(
          regex.couldMatch(
            typeof input === "string" ? input.slice(0, end) : input.subarray(0, end),
          ),
        ).toBe(true);
    }
  });
  check(800, property);
});

it.each<[string | RegExp, could: string[], couldNot: string[], Options?]>([
  [String.raw`^\d{3}-\d{4}$`, ["", "12", "555-", "555-1234"], ["12a", "5555", "555-12345"]],
  [String.raw`^\d{3}$`, ["12", "123\n"], ["123a", "123\n4"], { syntax: "perl" }],
  [String.raw`\Ga++[ab]\Kc`, ["", "aa", "abc"], ["aac", "b"], { syntax: "perl" }],
  ["^(?>ab|a)b$", ["", "a", "ab", "abb"], ["b", "abbb"], { syntax: "perl" }],
  ["^(?:ab)++a[bc]$", ["aba", "ababac"], ["abc"], { syntax: "perl" }],
  ["^(?:ab)++ab|^a{2,3}+b", ["aa"], ["ab", "abab"], { syntax: "perl" }],
  ["^(<)?a(?(1)>)$", ["<a", "a"], ["a>"], { syntax: "perl" }],
  [/^[a-f]+$/i, ["", "Ab"], ["g", "a😀"]],
  ["^🦊$", ["\ud83e", "🦊"], ["\ud83d", "🦊\ud83e"]],
  ["cat", ["", "dog", "cats"], []],
  ["cat", ["ca", "dog"], [], { wholeLine: true }],
  [String.raw`a\bb|a$b`, [], ["", "a"]],
  [String.raw`^(['"])\w*\1$`, ["'", '"a'], ["a"], { syntax: "perl", backtrackLimit: 99 }],
  [
    "^(?:[a-z]{1,1000}-){1,9000}$",
    ["a".repeat(1000), "a-".repeat(9000)],
    ["a".repeat(1001), `${"a-".repeat(9000)}a`, "1"],
  ],
])("%s", (pattern, could, couldNot, options) => {
  const regex = new Regex(pattern, options);
  expect([...could, ...couldNot].filter((text) => regex.couldMatch(text))).toEqual(could);
});

it("takes any input, and no options", () => {
  const regex = new Regex("^é+$");
  expect(regex.couldMatch(new Haystack("é".repeat(100_000)))).toBe(true);
  expect(regex.couldMatch(`${"é".repeat(100_000)}e`)).toBe(false);
  expect([0xc3, 0xc4].map((byte) => regex.couldMatch(Uint8Array.of(byte)))).toEqual([true, false]);
  expect(new RegexSet([]).couldMatch("")).toBe(false);
  const call = (...args: unknown[]) => regex.couldMatch(...(args as [string]));
  expect(() => call("é", { start: 1 })).toThrow("couldMatch takes no options");
  expect(() => call(1)).toThrow(TypeError);
  expect(() => new Regex("a", { bytes: true }).couldMatch("a")).toThrow(TypeError);
});

it("is held to timeLimit", () => {
  const regex = new Regex("^[ab]*a[ab]{200}c", { timeLimit: 1 });
  const timedOut = expect.objectContaining({ kind: "time" }) as Error;
  expect(() => regex.couldMatch("ab".repeat(1e6))).toThrow(timedOut);
  const words = Array.from({ length: 3000 }, (_, index) => String.fromCodePoint(0x4e00 + index));
  const hopeless = new Regex(`^(?:${words.join("x|")})$y`, { timeLimit: 1 });
  expect(() => hopeless.couldMatch("")).toThrow(timedOut);
});
