/** The RE2 dialect against Go, and its port re2js: which patterns are valid, and their groups. */

import { execFileSync, spawnSync } from "node:child_process";
import { RE2JS, RE2JSSyntaxException } from "re2js";
import { expect, it } from "vitest";
import { inRoot } from "../../scripts/support/paths.js";
import { Regex, RegexError } from "../../ts/entries/index.js";
import { Generator, list, type Vocabulary } from "./generate.js";

const PATTERNS = Number(process.env.LINREX_PATTERNS ?? 3000);
const CHARS = [...list`a a a b b A k s é É α ٣ 1 _ - { } , ] & .`, " ", "\n", "\v", "\u212a"];

const words: Vocabulary = {
  atoms: list`a a a b b A k é 1 . \. \_ \d \D \w \W \s \S \v \n \x61 \x{E9} \141 \Qa.\E \pL \p{Greek}
    \P{Lu} \p{^Ll} ] } [ab] [^a] []a] [a-] [\w-.] [a&&b] [a-b-k] [^\W1] [[:upper:]] [[:^alpha:]]`,
  assertions: list`^ $ \A \z \b \B`,
  repeats: list`* + ? *? +? ?? {2} {1,} {0,2} {1,2}?`,
  openings: list`( ( (?: (?i: (?s: (?m: (?U: (?i-s:`,
  closing: ")",
  or: "|",
  strays: list`(?i) (?m) (?) (?-) (?x) ( ) [ a** a*+ a{2}{2} a{,2} a{01} a{1 a{2,1} a{1001} \1 \8 \Z \E
    \e \h \< \x6 \é (?:a{40}){40} (?=a) (?<!a) (?>a) (?#a) [b-a] [a-\d] [\b] [[:no:]] \p{Klingon}`,
};

type Spans = (number[] | undefined)[] | undefined;

function ours(pattern: string, texts: (string | Buffer)[]): Spans[] | "refused" {
  try {
    const regex = new Regex(pattern, { syntax: "re2" });
    return texts.map((text) => {
      const found = regex.captures(text) ?? undefined;
      return found && Array.from({ length: found.length }, (_, group) => found.span(group));
    });
  } catch (error) {
    if (error instanceof RegexError) return "refused";
    throw error;
  }
}

function theirs(pattern: string, texts: string[]): Spans[] | "refused" {
  try {
    const regex = RE2JS.compile(pattern);
    return texts.map((text) => {
      const found = regex.matcher(text);
      if (!found.find()) return undefined;
      return Array.from({ length: found.groupCount() + 1 }, (_, group) =>
        found.start(group) < 0 ? undefined : [found.start(group), found.end(group)],
      );
    });
  } catch (error) {
    if (error instanceof RE2JSSyntaxException) return "refused";
    throw error;
  }
}

it("agrees with re2js", () => {
  const random = new Generator();
  for (let run = 0; run < PATTERNS; run++) {
    const pattern = random.pattern(words);
    const texts = Array.from({ length: 8 }, () => random.text(CHARS, 8));
    const label = JSON.stringify([pattern, texts]);
    expect.soft(ours(pattern, texts), label).toEqual(theirs(pattern, texts));
  }
});

const loops: Vocabulary = {
  ...words,
  atoms: list`a a b () (a|) (|a) (a||b) (?:|b) (a?) (a*) (b??) (a*?) (?:a*) (?:b?) (?:a+?) (?:)`,
  repeats: list`* * + + *? +? ? {2,} {0,} {1,} {0,2} {2}`,
  openings: list`( (?:`,
  strays: list`(?:a*)* (?:a|b|)+ (?:^|a)*`,
};

it.skipIf(spawnSync("go", ["version"]).status !== 0).each([
  ["the syntax", words, CHARS],
  ["loops that can be empty", loops, list`a a b`],
])("agrees with Go on %s", { timeout: 600_000 }, (_, vocabulary, chars) => {
  const random = new Generator();
  const cases = Array.from({ length: PATTERNS }, () => ({
    pattern: random.pattern(vocabulary),
    texts: Array.from({ length: 8 }, () => random.text(chars, 8)),
  }));
  const options = { input: JSON.stringify(cases), maxBuffer: 1 << 30 };
  const output = execFileSync("go", ["run", inRoot("tests/dialects/oracle.go")], options);
  const answers = JSON.parse(output.toString()) as ((number[] | null)[] | null)[];
  cases.forEach(({ pattern, texts }, index) => {
    const found = ours(
      pattern,
      texts.map((text) => Buffer.from(text)),
    );
    const offsets =
      found === "refused"
        ? null
        : found.map((spans) => spans?.flatMap((span) => span ?? [-1, -1]) ?? null);
    expect.soft(offsets, JSON.stringify([pattern, texts])).toEqual(answers[index]);
  });
});
