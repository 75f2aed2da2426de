/** Linear time, shown by counting the bytes that the engines read. */

import { describe, expect, it } from "vitest";
import { instance } from "../../ts/binding/instance.js";
import { Haystack, Regex, type Input, type Options } from "../../ts/entries/index.js";
import { programOf } from "../../ts/regex/matcher.js";
import { utf8 } from "../support/results.js";

/** Each returns the number of matches. */
const methods: Record<string, (regex: Regex, input: Input) => number> = {
  findAll: (regex, input) => [...regex.findAll(input)].length,
  capturesAll: (regex, input) => [...regex.capturesAll(input)].length,
  count: (regex, input) => regex.count(input),
  spans: (regex, input) => regex.spans(input).length / 2,
  split: (regex, input) => regex.split(input).length - 1,
  replaceAll: (regex, input) =>
    regex.replaceAll(input, "$0.").length - regex.replaceAll(input, "$0", { limit: 0 }).length,
};

const inputs: Record<string, (text: string) => Input> = {
  "a string": (text) => text,
  bytes: utf8,
  "a Haystack": (text) => new Haystack(text),
};

/** A pattern, the unit that its haystack repeats, the matches in each unit, and options. */
const QUADRATIC_ELSEWHERE: [string, string, number, Options?][] = [
  [".*[^A-Z]|[A-Z]", "A", 1],
  ["(a)(?:.*z)?", "ab", 1],
  ["\\b\\w+\\b(?:.*!)?", "яя ", 1],
  ["a|a.*z", "a", 1, { longest: true }],
  ["[ab]*a[ab]{12}c|[ab]", "abbabaaabbbbaab", 15, { cacheLimit: 0 }],
  ["\\w+@\\w+\\.com", "aaaa@", 0],
  ["[A-Z].*needle\\d", "aneedle", 0],
  ["(?:a+)+b", "a", 0],
];

describe.each(QUADRATIC_ELSEWHERE)("%s over %j repeated", (pattern, unit, matches, options?) => {
  function steps(method: string, input: string, copies: number): number {
    using regex = new Regex(pattern, options);
    expect(methods[method](regex, inputs[input](unit.repeat(copies)))).toBe(matches * copies);
    return programOf(regex).steps;
  }

  it.each(Object.keys(inputs))("takes at most 15 times the steps for 10 times %s", (input) => {
    const copies = Math.ceil(10_000 / unit.length);
    for (const method of Object.keys(methods)) {
      // A long input is read again as its window grows, which a short one that fits is spared.
      const baseline = Math.max(steps(method, input, copies), 2 * copies * unit.length);
      expect(steps(method, input, 10 * copies), method).toBeLessThanOrEqual(15 * baseline);
    }
  });
});

it.each(Object.keys(inputs))(
  "stays linear over %s while other searches come in between",
  (input) => {
    const other = new Regex("x");
    const steps = (length: number): number => {
      using regex = new Regex(".*[^A-Z]|[A-Z]");
      const elsewhere = "-".repeat(5000);
      for (const { start } of regex.findAll(inputs[input]("A".repeat(length)))) {
        if (start % 1000 === 0) other.isMatch(elsewhere);
      }
      return programOf(regex).steps / length;
    };
    expect(steps(3_000_000)).toBeLessThanOrEqual(1.5 * steps(300_000));
  },
);

it("does no more for a Haystack that it has searched many times", () => {
  using regex = new Regex("error.{0,100}warning");
  using haystack = new Haystack(`error warning${"-".repeat(1000)}`.repeat(50));
  const passes = Array.from({ length: 100 }, () => {
    const before = programOf(regex).steps;
    expect(regex.count(haystack)).toBe(50);
    return programOf(regex).steps - before;
  });
  // The first also builds the DFA.
  expect(new Set(passes.slice(1)).size).toBe(1);
});

it("does not try a look-around where the nearest character rules it out", () => {
  using regex = new Regex("[a-z]+(?=\\s*=)|(?<=\\d,)-");
  const text = "words-and-more.".repeat(200);
  expect(regex.count(text)).toBe(0);
  expect(programOf(regex).steps).toBeLessThanOrEqual(text.length + 100);
});

describe("an early match in 100 MB", () => {
  const text = `é needle ${"x".repeat(100 << 20)}`;

  it.each<[string, (regex: Regex, input: Input) => unknown]>([
    ["isMatch", (regex, input) => regex.isMatch(input)],
    ["find", (regex, input) => regex.find(input)],
    ["captures", (regex, input) => regex.captures(input)],
    ["shortestMatch", (regex, input) => regex.shortestMatch(input)],
    ["findAll", (regex, input) => regex.findAll(input).next().value as unknown],
    ["split", (regex, input) => regex.split(input, { limit: 2 })[1]],
  ])("costs %s little reading and little copying", (_, search) => {
    using regex = new Regex("n(e+)dle\\b");
    const held = instance().exports.memory.buffer.byteLength;
    expect(search(regex, text)).toBeTruthy();
    expect(programOf(regex).steps).toBeLessThan(100_000);
    expect(instance().exports.memory.buffer.byteLength - held).toBeLessThan(4 << 20);
  });
});
