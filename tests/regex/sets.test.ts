/** A set against its patterns searched one by one: `findEach`, and a set that is searched in parts. */

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Shortcut } from "../../ts/abi/index.js";
import { Haystack, LimitError, Regex, RegexSet } from "../../ts/entries/index.js";
import type { Captures, Input, Options, SearchOptions } from "../../ts/entries/index.js";
import { Searcher } from "../../ts/lines/searcher.js";
import { programOf } from "../../ts/regex/matcher.js";
import * as arbitrary from "../support/arbitraries.js";
import { engines, using } from "../support/engines.js";
import { answers, thrownBy, utf8 } from "../support/results.js";

const { anyChar, boundsIn, check, randomBelow } = arbitrary;
const WHOLE = using(~Shortcut.Split);
const IN_PARTS = engines["everything, sets in parts"];

function show(found: Captures): string {
  const spans = Array.from({ length: found.length }, (_, group) => found.span(group) ?? "-");
  return `${found.patternIndex}:${spans.join("/")}`;
}

function expectEachAsAlone(sources: string[], options: Options, input: Input, at?: SearchOptions) {
  const alone = sources.flatMap((source, patternIndex) =>
    Array.from(new Regex(source, options).capturesAll(input, at), (found) =>
      Object.assign(found, { patternIndex }),
    ),
  );
  alone.sort((a, b) => a.start - b.start || a.patternIndex - b.patternIndex);
  const set = new RegexSet(sources, options);
  expect(Array.from(set.capturesEach(input, at), show).join()).toBe(alone.map(show).join());
  const spanOf = ({ patternIndex, start, end }: Pick<Captures, "patternIndex" | "start" | "end">) =>
    `${patternIndex}:${start}-${end}`;
  expect(Array.from(set.findEach(input, at), spanOf).join()).toBe(alone.map(spanOf).join());
}

describe("findEach and capturesEach", () => {
  const sets = fc.array(arbitrary.pattern, { maxLength: 7 });

  it("give the matches that an overlapping pattern hides from findAll", () => {
    const set = new RegexSet(["key=\\w+", "(?<digits>\\d+)", "key"]);
    expect([...set.findAll("key=12")].length).toBe(1);
    expect([...set.findEach("key=12")]).toEqual([
      { start: 0, end: 6, value: "key=12", patternIndex: 0 },
      { start: 0, end: 3, value: "key", patternIndex: 2 },
      { start: 4, end: 6, value: "12", patternIndex: 1 },
    ]);
    expect([...set.capturesEach("key=12")][2].groups).toEqual({ digits: "12" });
  });

  it("give what each pattern finds alone in a short input", () => {
    const text = arbitrary.shortText(anyChar);
    const bounds = fc.option(arbitrary.shares, { nil: undefined, freq: 2 });
    check(
      500,
      fc.property(sets, arbitrary.options, text, fc.boolean(), bounds, (...values) => {
        const [sources, options, string, asBytes, shares] = values;
        const input = asBytes ? utf8(string) : string;
        expectEachAsAlone(sources, options, input, shares && boundsIn(input.length, shares));
      }),
    );
  });

  it("and in a long one", () => {
    const texts = arbitrary.longText(anyChar, 9000);
    check(
      20,
      fc.property(sets, texts, fc.nat(2), (sources, { text }, kind) => {
        using haystack = new Haystack(text);
        expectEachAsAlone(sources, {}, [text, utf8(text), haystack][kind]);
      }),
    );
  });

  it("keep each pattern's own view of a surrogate pair", () => {
    expectEachAsAlone([".", "a"], { syntax: "ecmascript", unicode: false }, "a🦊a");
  });

  it("check their arguments at the call, and keep the bytes and bounds of that moment", () => {
    const set = new RegexSet(["a", "ab"]);
    expect(() => set.findEach("ab", { start: 3 })).toThrow(RangeError);
    expect(() => set.capturesEach(1 as never)).toThrow(TypeError);
    const [bytes, at] = [Buffer.from("ab".repeat(3000)), { start: 2 }];
    const matches = set.findEach(bytes, at);
    bytes.fill("x");
    at.start = 0;
    const values = Array.from(matches, ({ value }) => value.toString());
    expect(values.join()).toBe(Array(2999).fill("a,ab").join());
  });

  it("give the matches before a search that runs out of steps", () => {
    const set = new RegexSet(["(\\w+)+\\1!", "b"], { syntax: "perl", backtrackLimit: 1000 });
    const values: string[] = [];
    const error = thrownBy(() => {
      for (const { value } of set.findEach(`b aa! ${"a".repeat(40)}?!`)) values.push(value);
    });
    expect([values, error instanceof LimitError]).toEqual([["b", "aa!"], true]);
  });

  it.each([
    [3, 100],
    [3, 5000],
    [12, 400],
    [12, 5000],
  ])("agree with a loop over %i patterns past %i units, whatever came before", (count, gap) => {
    const words = Array.from({ length: count }, (_, index) => `<${index}>`);
    const set = new RegexSet(words);
    const texts = [words, words, [], [], [], ["<1>"], ["<0>", "<2>"], words, words, ["<2>"], []];
    for (const present of texts) {
      const text = " ".repeat(gap) + present.join(" ");
      expect(set.matches(text)).toEqual(present.map((word) => words.indexOf(word)));
      expect(Array.from(set.findEach(text), ({ value }) => value)).toEqual(present);
      expect(set.matches(text, { end: gap })).toEqual([]);
      set.matches(text);
    }
  });

  it("hold memory that dispose releases", () => {
    const set = new RegexSet(["each\\d+", "each\\w+"]);
    expect([...set.findEach("each1")].length).toBe(2);
    expect(set.memoryUsage).toBeGreaterThan(programOf(set).bytes);
    set.dispose();
    expect(set.memoryUsage).toBe(0);
    expect([...set.findEach("each1")].length).toBe(2);
  });
});

describe("a set of rules", () => {
  const names = Array.from({ length: 30 }, (_, index) => `q${(index * 7919).toString(36)}z`);
  const rules = names.map((name) => `(?i)[\\w.-]{0,30}?${name}[ \\w]{0,20}=(\\d{3,})`);

  function textOf(seed: number, length: number): string {
    const next = randomBelow(seed);
    const fillers = [" ", "\n", "word", "é", "🦊", "x.y", "=", "12", "=4567", "_"];
    let text = "";
    while (text.length < length)
      text += next(60) === 0 ? names[next(names.length)] : fillers[next(fillers.length)];
    return text;
  }

  it.each([
    ["by default", {}],
    ["in tiny blocks", IN_PARTS],
  ])("finds %s what its one DFA finds", (_, options) => {
    const patterns = [...rules, "(?<=\\n)\\d{8}", "=(?=.*é$)", "word$"];
    const text = textOf(1, 40_000);
    using set = new RegexSet(patterns, options);
    using whole = new RegexSet(patterns, WHOLE);
    expect(whole.count(text)).toBeGreaterThan(20);
    for (const input of [text, utf8(text), text.slice(0, 400)])
      expect(answers(set, input)).toEqual(answers(whole, input));
    const lines = text.split("\n");
    expect(set.filter(lines)).toEqual(whole.filter(lines));
  });

  it("selects the lines that its patterns select", () => {
    const text = textOf(2, 200_000);
    const numbersOf = (patterns: string[]) =>
      Array.from(new Searcher(patterns).search(text)).flatMap((event) =>
        event.type === "match" ? [event.lineNumber] : [],
      );
    const expected = new Set(rules.flatMap((rule) => numbersOf([rule])));
    expect(expected.size).toBeGreaterThan(50);
    expect(numbersOf(rules)).toEqual([...expected].sort((a, b) => a - b));
  });

  it("keeps the tables of all its parts within twice the cache limit", () => {
    const grownBy = (cacheLimit: number) => {
      using set = new RegexSet(rules, { cacheLimit });
      set.count(textOf(3, 600_000));
      return set.memoryUsage;
    };
    const [least, limited, unlimited] = [10_000, 100_000, 16 << 20].map(grownBy);
    expect(unlimited - least).toBeGreaterThan(1_000_000);
    // A vector may have room for twice what it holds.
    expect(limited - least).toBeLessThan(2 * 2 * 100_000);
  });
});

describe("a few patterns on many short strings", () => {
  const quick = fc.constantFrom(
    "ab",
    "é",
    "^a+",
    "^(b)?",
    "^x(\\w)",
    "b$",
    "(a)?$",
    "Q(a)?(b*)",
    "@\\w*",
  );
  const sets = fc.array(fc.oneof({ arbitrary: quick, weight: 5 }, arbitrary.pattern), {
    minLength: 2,
    maxLength: 4,
  });
  const pieces = fc.constantFrom("", "", "a", "b", "ab", "Qab", "Q", "@", "x", "é", "🦊", "A");
  const lines = fc
    .array(pieces, { minLength: 6, maxLength: 6 })
    .map(([a, b, c, d, e, f]) => [a + b, c + d, e + f].join("-".repeat(17)));

  it("find alone what their one DFA finds", () => {
    check(
      300,
      fc.property(
        sets,
        arbitrary.options,
        fc.array(lines, { maxLength: 6 }),
        (sources, options, texts) => {
          using set = new RegexSet(sources, options);
          using whole = new RegexSet(sources, { ...options, ...WHOLE });
          for (const text of texts) {
            // The patterns are searched alone only once the set has met some strings.
            for (let round = 0; round < 100; round++) set.isMatch("-".repeat(40));
            expect(answers(set, text)).toEqual(answers(whole, text));
            expect(set.replaceAll(text, "<$0>", { limit: 2 })).toBe(
              whole.replaceAll(text, "<$0>", { limit: 2 }),
            );
          }
        },
      ),
    );
  });
});

describe("a few patterns that each have a rare character", () => {
  const rare = fc.constantFrom("Q", "aZb", "(a{0,9})@", "福尔", "a*%", "(?<=€a)J", "Q[^Z]*Z");
  const pieces = fc.constantFrom("Q", "aZb", "aaa@", "福尔", "福", "%", "€aJ", "J", "Z", "🦊");
  const texts = fc
    .array(fc.tuple(fc.constantFrom("-", "é"), fc.nat(9000), pieces, pieces), { minLength: 3 })
    .map((parts) => parts.map(([filler, gap, a, b]) => filler.repeat(gap) + a + b).join(""));

  it("skip to the nearest, and find what they do in a resident text", () => {
    const sets = fc.uniqueArray(rare, { minLength: 2, maxLength: 5 });
    check(
      100,
      fc.property(sets, texts, (sources, text) => {
        using haystack = new Haystack(text);
        const set = new RegexSet(sources);
        expect(answers(set, text)).toEqual(answers(set, haystack));
      }),
    );
  });

  it("read only the text around those", () => {
    using set = new RegexSet(["Qa", "Zb"]);
    expect(set.count(`${"-".repeat(500_000)}Qa${"-".repeat(500_000)}Zb`)).toBe(2);
    expect(programOf(set).steps).toBeLessThan(5000);
  });
});

it("frees the patterns that its short searches have compiled alone", () => {
  const patterns = ["few1@", "^few2"];
  const set = new RegexSet(patterns);
  for (let round = 0; round < 100; round++) set.isMatch("few ".repeat(15));
  const member = new Regex(patterns[0]);
  expect(set.memoryUsage).toBeGreaterThan(member.memoryUsage);
  set.dispose();
  expect([set.memoryUsage, member.memoryUsage]).toEqual([0, 0]);
});
