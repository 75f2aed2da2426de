/** `toJavaScript`, against the engine: the host's `RegExp` must find what linrex does. */

import fc from "fast-check";
import { type Options, RegexError, RegexSet } from "linrex";
import { toJavaScript } from "linrex/inspect";
import { expect, it } from "vitest";
import { check, shortText } from "../support/arbitraries.js";

const { raw } = String;
const words = (text: string): string[] => text.split(" ");

function literalOf(patterns: string | string[], options?: Options): string {
  const { source, flags, why } = toJavaScript(patterns, options);
  return why ?? `/${source}/${flags}`;
}

it.each<[string | string[], Options, string]>([
  [raw`\A(a+)+\z`, {}, "/^(a+)+$/u"],
  ["^([[:alpha:]]+)+$", {}, "/^([A-Za-z]+)+$/u"],
  [raw`^(\pL+)+$`, {}, raw`/^(\p{L}+)+$/u`],
  ["(a|a)*(b*)*c", {}, "/(a|a)*(b*)*c/u"],
  [raw`(?P<n>\d)\P{Greek}/`, {}, raw`/(?<n>\p{Nd})\P{sc=Greek}\//u`],
  [raw`\b\w+\.\d`, { syntax: "re2" }, raw`/\b\w+\.\d/u`],
  ["(?i)café[a-c]", {}, "/café[a-c]/iu"],
  ["(?i:a)b", {}, "/(?:[Aa])b/u"],
  ["a++", { syntax: "perl" }, raw`/(?=(a+))(?:\1)/u`],
  [[raw`(a)\1`, raw`(b)\1`], { syntax: "perl" }, raw`/(a)(?:\1)|(b)(?:\2)/u`],
  [raw`[\w-.]`, { syntax: "ecmascript", unicode: false, multiLine: true }, raw`/[\w-.]/m`],
  ["a.b", { literal: true, wholeWord: true, unicode: false }, raw`/(?<!\w)(?:a\.b)(?!\w)/u`],
  [raw`[\w--a]`, { syntax: "ecmascript", unicodeSets: true }, raw`/[\w--a]/v`],
  [[], {}, "/[]/u"],
])("writes %j under %j as %s", (patterns, options, literal) => {
  expect(literalOf(patterns, options)).toBe(literal);
});

it.each<[string, Options, string]>([
  [raw`a\Kb`, { syntax: "perl" }, raw`\K`],
  [raw`\Gb`, { syntax: "perl" }, raw`\G`],
  ["[a--b]", { syntax: "ecmascript", unicodeSets: true, smartCase: true }, "flag v"],
  [raw`\((?R)?\)`, { syntax: "perl" }, "call"],
  [raw`(a)?\1`, { syntax: "perl" }, "may take no part"],
  ["(?:|a)*", {}, "prefers to match nothing"],
  ["a|ab", { syntax: "posix-extended" }, "longest"],
  ["a", { ignoreDiacritics: true }, "diacritics"],
  ["a", { maxEdits: 1 }, "edits"],
  ["a", { bytes: true }, "bytes"],
])("says why %j under %j has no equivalent", (pattern, options, why) => {
  expect(toJavaScript(pattern, options)).toEqual({ why: expect.stringContaining(why) as string });
});

it("refuses a bad pattern or option as the rest of linrex does", () => {
  expect(() => toJavaScript("(")).toThrow(RegexError);
  expect(() => toJavaScript("a", { global: true } as Options)).toThrow("global");
});

const SHARED = raw`a a b ab k S é ı 🦊 1 - . [ab] [^a] [a-s] \w \W \s \b \B ^ $`;
const MODERN = raw`${SHARED} \d \n \r [\w-] [^\W\d] \p{Lu} \P{Ll} (?:)`;
const FLAGGED = raw`${MODERN} \A \z (?i) (?m) (?s) (?U) (?-i) [[:upper:]] [[:^alpha:]x] \p{Greek}`;
const GROUPS = "( ( (?: (?: (?<n> (?i:";
const AROUNDS = `${GROUPS} (?= (?! (?<= (?<!`;
const REPEATS = "* + ? {2} {0,2} {1,}";
const LAZY = `${REPEATS} *? +? ?? {1,2}?`;
const DIALECTS = {
  rust: [
    raw`${FLAGGED} \< \> \b{end-half} (?R) (?-u) [\w--a] [a-k&&[^b]]`,
    `${AROUNDS} (?mR:`,
    LAZY,
  ],
  perl: [raw`${FLAGGED} \Z \R \h \N \1 \1 [[:<:]] (*F)`, `${AROUNDS} (?> (?|`, `${LAZY} *+ ?+`],
  re2: [FLAGGED, GROUPS, LAZY],
  ecmascript: [raw`${MODERN} \1 \2 [^] \ud83e`, AROUNDS.replace("(?i:", "("), LAZY],
  "posix-extended": [raw`${SHARED} \< \> \1 [[:alpha:]] [[:upper:]]`, "(", REPEATS],
};

function patternOf([atoms, groups, repeats]: string[]): fc.Arbitrary<string> {
  const [atom, opening, repeat] = [atoms, groups, repeats].map((all) =>
    fc.constantFrom(...words(all)),
  );
  return fc.letrec<{ node: string }>((tie) => {
    const joined = (by: string) =>
      fc.array(tie("node"), { minLength: 2, maxLength: 3 }).map((parts) => parts.join(by));
    const group = fc
      .tuple(opening, fc.oneof(tie("node"), joined("|")))
      .map(([a, b]) => `${a}${b})`);
    const repeated = fc.tuple(fc.oneof(atom, group), repeat).map((parts) => parts.join(""));
    return {
      node: fc.oneof({ maxDepth: 3 }, atom, joined(""), joined(""), group, repeated, repeated),
    };
  }).node;
}

const seldom = fc.nat(4).map((draw) => draw === 4);
const SWITCHES = words(
  "caseInsensitive multiLine dotAll smartCase wholeLine crlf swapGreed longest",
);
const options = fc.record<Options>({
  ...Object.fromEntries(SWITCHES.map((name) => [name, seldom])),
  wholeWord: fc.nat(5).map((draw) => (draw === 4 ? "edges" : draw === 5)),
  unicode: seldom.map((isOff) => !isOff),
  literal: fc.nat(15).map((draw) => draw === 7),
});
const chars = [...Array.from("aaaabbbAkKsS1- \n\n\réÉıIα٣\u212aſ\u2028\u0301🦊"), "\r\n"];
const texts = fc.array(shortText(fc.constantFrom(...chars), 7), { minLength: 12, maxLength: 12 });

it.each(Object.entries(DIALECTS))("matches from each position what %s does", (syntax, grammar) => {
  // `LINREX_RUNS` asks for a longer search.
  const RUNS = Number(process.env.LINREX_RUNS ?? 100);
  let compared = 0;
  const pattern = patternOf(grammar);
  const patterns = fc.oneof(fc.tuple(pattern), fc.tuple(pattern), fc.tuple(pattern, pattern));
  const property = fc.property(patterns, options, texts, (sources, switches, inputs) => {
    const all = { ...switches, syntax, backtrackLimit: 1e6 } as Options;
    let regex: RegexSet;
    try {
      regex = new RegexSet(sources, all);
    } catch (error) {
      if (error instanceof RegexError || String(error).includes("cannot be obeyed")) return;
      throw error;
    }
    const { source, flags } = toJavaScript(sources, all);
    if (source === undefined) return;
    compared++;
    const regExp = new RegExp(source, `${flags}y`);
    for (const text of inputs) {
      const [ours, theirs] = [[], []] as (number | undefined)[][];
      for (let start = 0; start <= text.length; start++) {
        if (text.codePointAt(start - 1) === 0x1f98a) continue;
        regExp.lastIndex = start;
        theirs.push(regExp.test(text) ? regExp.lastIndex : undefined);
        ours.push(regex.find(text, { start, anchored: true })?.end);
      }
      expect(theirs, `${String(regExp).slice(0, 300)} on ${JSON.stringify(text)}`).toEqual(ours);
    }
  });
  check(RUNS, property);
  expect(compared).toBeGreaterThan(RUNS / 3);
});
