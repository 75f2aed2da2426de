/** Bounds that are too large to write out hold exactly, and cost what the text reaches. */

import { describe, expect, it } from "vitest";
import { instance } from "../../ts/binding/instance.js";
import { LimitError, Regex, RegexSet } from "../../ts/entries/index.js";
import { LinearRegExp } from "../../ts/entries/regexp.js";
import { Searcher } from "../../ts/entries/search-node.js";
import { explain } from "../../ts/entries/inspect.js";
import { precompile } from "../../ts/entries/precompile.js";
import { thrownBy } from "../support/results.js";

const FIELDS = "^(?:[a-c]{1,2000}-){1,3000}$";
const LABELS = String.raw`(?:([a-z]{0,1000})\.){1,10000}`;

const fields = (letters: number, count: number) => `${"b".repeat(letters)}-`.repeat(count);

function matchingLines(searcher: Searcher, text: string): number {
  return [...searcher.search(text)].filter(({ type }) => type === "match").length;
}

describe.each([
  [1, 1, true],
  [2000, 2, true],
  [2001, 2, false],
  [20, 3000, true],
  [20, 3001, false],
])("%i letters in each of %i fields", (letters, count, matches) => {
  const text = fields(letters, count);

  it(`${matches ? "match" : "do not match"} as a string, as bytes, in a set and as a line`, () => {
    expect(new Regex(FIELDS).isMatch(text)).toBe(matches);
    expect(new Regex(FIELDS).count(Buffer.from(text))).toBe(Number(matches));
    expect([...new Regex(FIELDS).filter(["", text])]).toEqual(matches ? [1] : []);
    expect(new LinearRegExp(FIELDS).test(text)).toBe(matches);
    expect(new RegexSet(["b-", FIELDS, "x"]).matches(text)).toEqual(matches ? [0, 1] : [0]);
    expect(matchingLines(new Searcher(FIELDS), `x\n${text}\na-\n`)).toBe(matches ? 2 : 1);
  });
});

it("finds the matches and groups that RegExp finds", () => {
  const text = `é ${"x".repeat(1500)}${"yz.".repeat(25_000)} a.b. ${"q".repeat(1001)}.`;
  const all = (regex: RegExp) => [...text.matchAll(regex)].map((it) => [it.index, ...it]);
  expect(all(new LinearRegExp(LABELS, "g"))).toEqual(all(new RegExp(LABELS, "g")));
});

it("counts beside a back-reference", () => {
  const regex = new LinearRegExp(String.raw`^(x)(?:[a-c]{1,2000}-){1,3000}\1`, "", {
    backtrackLimit: 1e6,
  });
  expect([3000, 3001].map((count) => regex.test(`x${fields(2, count)}x`))).toEqual([true, false]);
});

it("takes little memory for a text that reaches every count", () => {
  const regex = new Regex(FIELDS);
  const held = instance().exports.programBytes(0);
  expect(regex.isMatch(fields(2000, 1) + fields(1, 2999))).toBe(true);
  expect(instance().exports.programBytes(0) - held).toBeLessThan(4 << 20);
});

it("throws a LimitError for a search that does not fit, however short, and works afterwards", () => {
  const [pattern, options] = ["a[ab]{0,150}c", { sizeLimit: 5000 }];
  const [regex, text] = [new Regex(pattern, options), `${"a".repeat(2000)}c`];
  for (const search of [
    () => regex.isMatch(text),
    () => regex.find(text),
    () => regex.filter([text]),
    () => new Regex("(?:a??){0,150}c", options).find("ac"),
    () => new RegexSet([pattern, "x"], options).find(text),
    () => new LinearRegExp(pattern, "", options).exec(text),
    () => matchingLines(new Searcher(pattern, options), `ac\n${text}\n`),
  ]) {
    const error = thrownBy(search);
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ kind: "memory" });
    expect(error.message).toMatch(/lower the repeat counts, or raise `sizeLimit`/);
  }
  expect(regex.find("xabbc")?.value).toBe("abbc");
});

it("is explained without its automata, and is not precompiled", () => {
  expect(explain(FIELDS)).toMatchObject({
    plan: { linear: true, stages: [{ title: "Count the repeats" }] },
    nfa: { omitted: "too-large" },
    dfa: { omitted: "too-large" },
  });
  expect(thrownBy(() => precompile(FIELDS))).toMatchObject({ kind: "too-big" });
});

it("finds the match and groups of RegExp where no DFA fits the cache", () => {
  let seed = 1;
  const letter = () => ((seed = (seed * 48_271) % 2_147_483_647) & 1024 ? "a" : "b");
  const letters = (length: number) => Array.from({ length }, letter).join("");
  const text = `é${letters(20_000)}a${letters(1000)}c${letters(50)}`;
  for (const pattern of ["[ab]*a[ab]{1000}c", "([ab]*?)a([ab]{990,1000})c(a*)"]) {
    expect(new LinearRegExp(pattern).exec(text)).toEqual(new RegExp(pattern).exec(text));
  }
});
