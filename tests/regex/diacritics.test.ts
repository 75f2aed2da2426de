/** Ignoring diacritics finds what a search of the stripped text finds. More cases are in tests/cases. */

import fc from "fast-check";
import { PrecompiledRegex } from "linrex/runtime";
import { expect, it } from "vitest";
import { Regex, RegexSet } from "../../ts/entries/index.js";
import { explain, parse } from "../../ts/entries/inspect.js";
import { precompile } from "../../ts/entries/precompile.js";
import { Searcher } from "../../ts/entries/search-node.js";
import { check, options, patterns } from "../support/arbitraries.js";
import { engines } from "../support/engines.js";

const ON = { ignoreDiacritics: true };
const LETTERS = ["a", "á", "a\u0301", "ǟ\u0323", "b", "ḃ", "ç", "Å", "e", "é", "я", "🦊"];

const strip = (text: string) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "");

it("gives the matches of the stripped text, each with its marks", () => {
  const letters = fc.array(fc.constantFrom(...LETTERS, "1", " ", "\n"), { maxLength: 12 });
  const engine = fc.constantFrom(...Object.values(engines));
  const property = fc.property(patterns, options, letters, engine, (sources, own, text, forced) => {
    const plain = text.map(strip).join("");
    const offsets = new Map([[0, 0]]);
    text.forEach((_, index) => {
      const prefix = text.slice(0, index + 1).join("");
      offsets.set(strip(prefix).length, prefix.length);
    });
    const stripped = new RegexSet(sources.map(strip), own);
    const expected = Array.from(stripped.spans(plain), (at) => offsets.get(at));
    const ignoring = new RegexSet(sources, { ...own, ...forced, ...ON });
    expect([...ignoring.spans(text.join(""))]).toEqual(expected);
  });
  check(600, property);
});

it("compares a back-reference as the stripped text", () => {
  const shapes = [
    "(.)\\1",
    "(\\w+)\\1\\b",
    "(.)(?!\\1).",
    "(..?)(?<=\\1\\1)",
    "(?=(.+))\\1",
    "(a*)b\\1",
  ];
  const letters = fc.array(fc.constantFrom(...LETTERS.slice(0, 6), "Å", " "), { maxLength: 10 });
  const own = fc.record({
    syntax: fc.constantFrom("perl" as const, "ecmascript" as const),
    caseInsensitive: fc.boolean(),
    backtrackLimit: fc.constant(1e6),
  });
  const property = fc.property(fc.constantFrom(...shapes), letters, own, (source, text, given) => {
    const values = (regex: Regex, input: string) =>
      Array.from(regex.findAll(input), (it) => it.value);
    const found = values(new Regex(source, { ...given, ...ON }), text.join(""));
    expect(found.map(strip)).toEqual(values(new Regex(source, given), strip(text.join(""))));
  });
  check(500, property);
});

it("equates each character with its canonical decomposition", () => {
  const chars = Array.from({ length: 0x30000 }, (_, code) => String.fromCodePoint(code)).filter(
    (char, code) => char.normalize("NFD") !== char && (code < 0xac00 || code % 7 === 0),
  );
  for (let from = 0; from < chars.length; from += 200) {
    const some = chars.slice(from, from + 200);
    const forms = [some.join(" "), some.join(" ").normalize("NFD")];
    for (const pattern of forms) {
      const regex = new Regex(pattern, { ...ON, literal: true, wholeLine: true });
      expect([...regex.filter(forms)], pattern).toEqual([0, 1]);
    }
  }
});

it.each(["cafe", "(?i)résumé", "привет", "αθηνα"])("skips to %s with a prefilter", (word) => {
  expect(explain(word, ON).plan.literals.length).toBeGreaterThan(2);
});

it("finds every spelling far into a text", () => {
  const spellings = ["resume", "résumé", "re\u0301sume\u0301", "ŘESUME", "resum\u0307e"];
  const text = spellings.map((word) => `${"the rest is à côté ".repeat(9000)}${word}`).join("\n");
  const both = { ...ON, caseInsensitive: true };
  const precompiled = new PrecompiledRegex(precompile("resume", both));
  for (const matches of [new Regex("resume", both).findAll(text), precompiled.findAll(text)])
    expect(Array.from(matches, ({ value }) => value)).toEqual(spellings);
  const events = [...new Searcher("resume", both).search(text)];
  expect(events.filter(({ type }) => type === "match")).toHaveLength(spellings.length);
});

it("can be added to a RegExp", () => {
  expect(new Regex(/^CAFE\b/i, ON).find("café noir")?.value).toBe("café");
});

it("leaves the tree of a pattern as it is written", () => {
  const pattern = "\u0301ée\u0301+\\u0301";
  expect(parse(pattern, ON).tokens).toEqual(parse(pattern).tokens);
});

it("refuses what it cannot obey, by name", () => {
  expect(() => new Regex(/(e)\1/, ON)).toThrow(/backtrackLimit.*ignoreDiacritics/);
  expect(() => new Regex("e", { ...ON, bytes: true, unicode: false })).toThrow(/ignoreDiacritics/);
});
