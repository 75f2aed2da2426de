/** `timeLimit`, on a clock that moves a millisecond each time that it is read. */

import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { interruptWith } from "../../ts/binding/clock.js";
import { instance } from "../../ts/binding/instance.js";
import { Haystack, LimitError, Regex, RegexSet } from "../../ts/entries/index.js";
import { precompile } from "../../ts/entries/precompile.js";
import { LinearRegExp } from "../../ts/entries/regexp.js";
import { Searcher } from "../../ts/entries/search-node.js";
import { randomBelow } from "../support/arbitraries.js";
import { thrownBy } from "../support/results.js";

const SLOW = "([ab]*a(?:[ab]|cc){200})[cd]{2}";
const below = randomBelow(1);
const long = Array.from({ length: 300_000 }, () => "ab"[below(2)]).join("");
const matching = `a${"b".repeat(200)}cd`;
const timeLimit = 10;
let now = 0;

beforeEach(() => {
  now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now++);
});
afterEach(() => void vi.restoreAllMocks());

function expectTimeout(search: () => unknown): void {
  const [began, wasm] = [now, instance()];
  const error = thrownBy(search);
  expect(error).toBeInstanceOf(LimitError);
  expect(error).toMatchObject({
    kind: "time",
    message: expect.stringContaining("timeLimit") as string,
  });
  expect(now - began).toBeLessThan(timeLimit + 5);
  expect(instance()).toBe(wasm);
}

describe.each([
  ["a string", long],
  ["bytes", Buffer.from(long)],
  ["a Haystack", new Haystack(long)],
])("in %s", (_, input) => {
  const regex = new Regex(SLOW, { timeLimit });
  const set = new RegexSet([SLOW, "x+y"], { timeLimit });

  it.each<[string, () => unknown]>([
    ["isMatch", () => regex.isMatch(input)],
    ["find", () => regex.find(input)],
    ["findAll", () => [...regex.findAll(input)]],
    ["captures", () => regex.captures(input)],
    ["capturesAll", () => [...regex.capturesAll(input)]],
    ["findPrevious", () => regex.findPrevious(input, 200_000)],
    ["count", () => regex.count(input)],
    ["spans", () => regex.spans(input)],
    ["shortestMatch", () => regex.shortestMatch(input)],
    ["replace", () => regex.replace(input, "$1")],
    ["replaceAll", () => regex.replaceAll(input, () => "")],
    ["split", () => regex.split(input)],
    ["matches", () => set.matches(input)],
    ["findEach", () => [...set.findEach(input)]],
  ])("%s is stopped, and the regex works afterwards", (_, search) => {
    expectTimeout(search);
    vi.spyOn(performance, "now").mockReturnValue(0);
    expect(regex.captures(matching)?.span(1)).toEqual([0, 201]);
    expect(set.matches(`xy${matching}`)).toEqual([0, 1]);
  });
});

it("stops filter, however short its items are", () => {
  const items = Array.from({ length: 1000 }, (_, index) =>
    long.slice(300 * index, 300 * (index + 1)),
  );
  expectTimeout(() => new Regex(SLOW, { timeLimit }).filter(items));
});

it("stops filter for a pattern that is anchored", () => {
  const items = Array.from({ length: 250 }, (_, n) => long.slice(1000 * n, 1000 * n + 1000));
  expectTimeout(() => new Regex(`^${SLOW}`, { timeLimit }).filter(items));
});

it("stops a large pattern on a short string", () => {
  expectTimeout(() =>
    new Regex("(?:[ab]|cc|){20000}[^a-d]", { timeLimit }).isMatch(long.slice(0, 400)),
  );
});

it("stops the backtracker before its budget is spent", () => {
  const regex = new Regex(String.raw`^(\w+)*\1!`, {
    syntax: "perl",
    backtrackLimit: 1e9,
    timeLimit,
  });
  expectTimeout(() => regex.isMatch(`${long.slice(0, 60)} !`));
});

it("stops a copy that is made before any search", () => {
  expectTimeout(() => new RegexSet(["[^ab]", "\\w\\s"], { timeLimit }).matches(long.repeat(4)));
});

it("stops the copy of the bytes that a replacement keeps", () => {
  const bytes = new Uint8Array(32 << 20);
  expectTimeout(() => new Regex("\0", { timeLimit }).replace(bytes, "x"));
});

it("replaces and looks far in a long text, if the limit is not reached", () => {
  const bytes = Buffer.from(`${long.repeat(15)}x1`);
  const replaced = new Regex(String.raw`^.(?=.*\d)`, { timeLimit: 1e6 }).replace(bytes, "yz");
  expect(replaced.equals(Buffer.concat([Buffer.from("yz"), bytes.subarray(1)]))).toBe(true);
});

const words = Array.from({ length: 2000 }, (_, index) => long.slice(20 * index, 20 * index + 20));
const anyWord = `(?:${words.join("|")})`;

it.each<[string, string[], (set: RegexSet) => unknown]>([
  ["couldMatch", [`^${anyWord}(?!ab)`], (set) => set.couldMatch("c")],
  ["an atomic group before an end", [`^${anyWord}a++a?`], (set) => set.isMatch("cc", { end: 1 })],
  ["matches with a search start", [`\\G${anyWord}`, "x"], (set) => set.matches("c")],
])("compiles what a large pattern needs for %s along with it", (_, patterns, search) => {
  const [plain, timed] = [undefined, 1e6].map((timeLimit) => {
    const set = new RegexSet(patterns, { syntax: "perl", timeLimit });
    const before = set.memoryUsage;
    search(set);
    return set.memoryUsage - before;
  });
  expect(timed).toBeLessThan(plain / 2);
});

it("counts all the batches of a call together", () => {
  expectTimeout(() => new Regex("a", { timeLimit }).replaceAll(long, "c"));
});

it.each<[string, (regex: RegExp) => unknown]>([
  ["test", (regex) => regex.test(long)],
  ["match", (regex) => long.match(regex)],
  ["matchAll", (regex) => [...long.matchAll(regex)]],
  ["replace", (regex) => long.replace(regex, "")],
  ["split", (regex) => long.split(regex)],
])("stops LinearRegExp in %s", (_, search) => {
  expectTimeout(() => search(new LinearRegExp(SLOW, "g", { timeLimit })));
});

it("stops a line search, across the blocks that have no match", () => {
  const lines = `${long.slice(0, 99)}\n`.repeat(50_000);
  expectTimeout(() => [...new Searcher("[ab]{100}", { timeLimit }).search(lines)]);
});

it("gives each step of an iterator the whole limit, though it fetches many matches at once", () => {
  const text = `${"-".repeat(100_000)}x1`.repeat(200);
  const regex = new Regex(String.raw`(\w)\d`, { timeLimit });
  const haystack = new Haystack(text);
  expect([...regex.capturesAll(haystack)].map(({ start }) => start)).toEqual(
    Array.from({ length: 200 }, (_, index) => 100_002 * index + 100_000),
  );
  expectTimeout(() => regex.count(haystack));
});

it("yields the matches that come before a step that takes too long", () => {
  const found = new Regex(`x|${SLOW}`, { timeLimit }).findAll(`xxxxx${long}`);
  expect([1, 2, 3, 4, 5].map(() => (found.next().value as { end: number }).end)).toEqual([
    1, 2, 3, 4, 5,
  ]);
  expectTimeout(() => found.next());
});

it("does not count the time of a replacement function", () => {
  const slowly = (): string => String((now += 1000) * 0);
  const text = "a".repeat(10_000);
  expect(new Regex("a", { timeLimit: 100 }).replaceAll(text, slowly)).toBe("0".repeat(10_000));
  expect(text.replace(new LinearRegExp("a", "g", { timeLimit: 100 }), slowly)).toBe(
    "0".repeat(10_000),
  );
});

it("does not read the clock without a limit", () => {
  expect(new Regex("[ab]{3}c").isMatch(long)).toBe(false);
  expect(now).toBe(0);
});

it("lets a thread interrupt any search", () => {
  const reason = new Error("not wanted");
  interruptWith(() => reason);
  const error = thrownBy(() => new Regex(SLOW).isMatch(long));
  interruptWith(undefined);
  expect(error).toBe(reason);
  expect(new Regex(SLOW).isMatch(matching)).toBe(true);
});

it("refuses a limit that is none, or that cannot be kept", () => {
  expect(() => new Regex("a", { timeLimit: -1 })).toThrow(RangeError);
  expect(() => new Regex("a", { timeLimit: NaN })).toThrow("timeLimit");
  expect(() => new LinearRegExp("a", "", { timeLimit: "5" as never })).toThrow(TypeError);
  expect(() => precompile("a", { timeLimit: 5 } as never)).toThrow("timeLimit");
});
