/** The POSIX dialects against GNU grep: which patterns are valid, which lines match, and where. */

import { describe, expect, it } from "vitest";
import { Regex, RegexError, type Options } from "../../ts/entries/index.js";
import { Generator, list, type Vocabulary } from "./generate.js";
import { grep, hasGnuGrep, hasUtf8Grep } from "./oracles.js";

const PATTERNS = Number(process.env.LINREX_PATTERNS ?? 200);
const CHARS = [
  ...list`a a a b b A é É я 1 _ - * + { } ( ) ^ $ ] \ . | ı k ‿`,
  " ",
  "\u212a",
  "\u0301",
];

const atoms = list`a a a b b A é É i k 1 - . . \. \* \w \W \s \S ] } [ab] [^a] []a] [a-] [\w] [*-.] [é1]
  [[:alpha:]] [[:upper:]] [^[:lower:]] [[:punct:][:digit:]] [[:space:]] [[=a=]] [[.-.]b]`;
const assertions = list`^ $ \b \B \< \>`;
const badBrackets = list`[b-a] [a-b-c] [[:word:]] [:alpha:] [[.ab.]] [[:alpha:]-z]`;

const basic: Vocabulary = {
  atoms: [...atoms, ...list`+ ? { ( ) |`],
  assertions,
  repeats: list`* * \+ \? \{2\} \{1,\} \{,2\} \{1,2\} *\?`,
  openings: ["\\("],
  closing: "\\)",
  or: "\\|",
  strays: [...badBrackets, ...list`\(*a\) \(^*\) \(\+\) a^ $a \(a\)\1 \9 a\{1 a\{2,1\} a\{\}`],
};

const extended: Vocabulary = {
  atoms: [...atoms, ...list`\+ \? \{ \( \) \|`],
  assertions,
  repeats: list`* * + ? {2} {1,} {,2} {1,2} +? {,}`,
  openings: ["("],
  closing: ")",
  or: "|",
  strays: [...badBrackets, ...list`(*a) (|a) () a{ a{1 a{x} (a)\1 \9 a{2,1} a{} a{1,2,3}`],
};

/** What `grep -n` and then `grep -no` print, or nothing for a bad pattern. */
function asGrep(pattern: string, options: Options, lines: string[]): (string | undefined)[] {
  let regex: Regex;
  try {
    regex = new Regex(pattern, options);
  } catch (error) {
    if (error instanceof RegexError) return [undefined, undefined];
    throw error;
  }
  const printed = ["", ""];
  lines.forEach((text, index) => {
    const line = Buffer.from(text);
    const show = (start: number, end: number): string =>
      `${index + 1}:${line.toString("latin1", start, end)}\n`;
    if (regex.isMatch(line)) printed[0] += show(0, line.length);
    for (const { start, end } of regex.findAll(line)) {
      if (start < end) printed[1] += show(start, end);
    }
  });
  return printed;
}

describe.each([
  ["posix-basic", "-G", basic],
  ["posix-extended", "-E", extended],
] as const)("%s", (syntax, flag, words) => {
  it.for(["C.UTF-8", "C"])("agrees with GNU grep in the locale %s", (locale, { skip }) => {
    const unicode = locale !== "C";
    skip(!hasGnuGrep, "GNU grep 3 is absent");
    skip(unicode && !hasUtf8Grep, "the locale is absent");
    const random = new Generator();
    for (let run = 0; run < PATTERNS; run++) {
      const pattern = random.pattern(words);
      const lines = Array.from({ length: 30 }, () => random.text(CHARS, 8));
      const caseInsensitive = random.chance(4);
      const args = [flag, caseInsensitive ? "-ani" : "-an", "-e", pattern];
      const theirs = [args, ["-o", ...args]].map((all) =>
        grep(locale, all, `${lines.join("\n")}\n`),
      );
      const options = { syntax, unicode, bytes: !unicode, caseInsensitive, backtrackLimit: 1e7 };
      expect.soft(asGrep(pattern, options, lines), args.join(" ")).toEqual(theirs);
    }
  });
});
