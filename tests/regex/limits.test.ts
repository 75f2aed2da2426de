/** Large patterns work, and those past a limit are refused with no harm done. */

import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { instance, type Instance } from "../../ts/binding/instance.js";
import { Haystack, LimitError, Regex, RegexSet } from "../../ts/entries/index.js";
import { engines } from "../support/engines.js";
import { answers, thrownBy } from "../support/results.js";

const bystander = new Regex("b+");
let before: Instance;

beforeEach(() => {
  before = instance();
});

afterEach(() => {
  expect(instance() === before, "no trap replaced the instance").toBe(true);
  expect(bystander.find("abbc")?.value).toBe("bb");
});

describe("past a limit", () => {
  it.each([
    ["nested counts", "((a{1000}){1000}){1000}", "too-big"],
    ["nested counts of what may be empty", "(((a?){1000}){1000}){1000}", "too-big"],
    ["counts whose product overflows", "(?:(?:a{65536}){65536}){65536}", "too-big"],
    ["100,000 parentheses", "(".repeat(100_000), "too-deep"],
    ["100,000 brackets", "[".repeat(100_000), "too-deep"],
    ["100,000 repeats", `a${"*".repeat(100_000)}`, "too-deep"],
  ])("%s are refused before memory is spent", (_, pattern, kind) => {
    const held = before.exports.memory.buffer.byteLength;
    expect(thrownBy(() => new Regex(pattern))).toMatchObject({ name: "RegexError", kind });
    expect(before.exports.memory.buffer.byteLength - held).toBeLessThan(8 << 20);
  });

  it("an input is refused", () => {
    const huge = new Uint8Array(2 ** 30 + 1);
    for (const use of [() => bystander.isMatch(huge), () => new Haystack(huge)]) {
      const error = thrownBy(use);
      expect(error).toBeInstanceOf(LimitError);
      expect(error).toMatchObject({ kind: "input-too-large" });
    }
  });
});

describe.each<[string, string, (amount: number) => unknown, number, number]>([
  ["look-arounds in each other", "too-deep", (depth) => nested("(?=", depth), 100, 101],
  ["atomic groups in each other", "too-deep", (depth) => nested("(?>", depth), 100, 101],
  ["states under a sizeLimit", "too-big", repeatedUnder48Kilobytes, 990, 1001],
  ["characters in a look-around", "too-big", distinctInLookAhead, 31_000, 33_000],
  ["steps under a backtrackLimit", "backtrack", searchedIn1000Steps, 100, 1001],
])("the limit on %s", (_, kind, attempt, within, past) => {
  it(`allows ${within}`, () => expect(attempt(within)).toBe(true));
  it(`refuses ${past}`, () => expect(thrownBy(() => attempt(past))).toMatchObject({ kind }));
});

it("does not advise a larger sizeLimit where that would not help", () => {
  expect(thrownBy(() => distinctInLookAhead(33_000)).message).toMatch(/join them into ranges/);
});

function nested(opening: string, depth: number): boolean {
  const pattern = `${`${opening}a`.repeat(depth)}${")".repeat(depth)}`;
  return new Regex(pattern, { syntax: "perl", backtrackLimit: 1e6 }).isMatch("a".repeat(depth));
}

function repeatedUnder48Kilobytes(count: number): boolean {
  return new Regex(`[ab]{${count}}`, { sizeLimit: 48_000 }).isMatch("a".repeat(count));
}

function distinctInLookAhead(count: number): boolean {
  const text = Array.from({ length: count }, (_, n) => String.fromCodePoint(0x20000 + n)).join("");
  using regex = new Regex(`^(?=${text})`);
  return regex.isMatch(text);
}

function searchedIn1000Steps(length: number): boolean {
  const regex = new Regex("^(.)(?:a|bc)*\\1$", { syntax: "perl", backtrackLimit: 1000 });
  return regex.isMatch("a".repeat(length));
}

it("finds a literal of 600,000 characters that overlaps itself", () => {
  const literal = `${"ab".repeat(300_000)}a`;
  using regex = new Regex(`${literal}a`);
  expect([...regex.spans(`${literal}b${literal}b${literal}a`)]).toEqual([1_200_004, 1_800_006]);
});

describe("within the limits", () => {
  const words = Array.from({ length: 50_000 }, (_, index) => `w${(index * 7919).toString(36)}é`);
  const text = `${"wé and ".repeat(1000)}${words[49_999]} x${words[5]} ${words[123]}`;

  it("an alternation of 50,000 words works", () => {
    using regex = new Regex(`\\b(?:${words.join("|")})\\b`);
    expect(Array.from(regex.findAll(text), ({ value }) => value)).toEqual([
      words[49_999],
      words[123],
    ]);
  });

  it("a set of 50,000 words works", () => {
    using set = new RegexSet(words);
    expect(set.matches(text)).toEqual([5, 123, 49_999]);
  });

  it("\\w{1,10000} works", () => {
    using regex = new Regex("\\w{1,10000}");
    expect([...regex.spans("я".repeat(12_000))]).toEqual([0, 10_000, 10_000, 12_000]);
  });

  it("2,000 groups work", () => {
    using regex = new Regex("(\\w)".repeat(2000));
    expect(regex.captures(`${"a".repeat(1999)}é`)?.get(2000)).toBe("é");
  });
});

describe.each<[string, (depth: number) => string]>([
  ["groups", (depth) => `${"(".repeat(depth)}a${")".repeat(depth)}`],
  ["sequences", (depth) => `${"(\\B".repeat(depth)}a${"\\B)".repeat(depth)}`],
  ["branches of sequences", (depth) => `${"(x|\\B".repeat(depth)}a${"\\B|y)".repeat(depth)}`],
  ["repeats", (depth) => `a${"{1,}".repeat(depth)}`],
  ["repeated groups", (depth) => `${"(".repeat(depth / 2)}a${")+".repeat(depth / 2)}`],
  ["optional tails", (depth) => `${"(?:a|b".repeat(depth / 2)}${")?".repeat(depth / 2 - 1)})+`],
  ["classes", (depth) => `${"[a".repeat(depth)}${"]".repeat(depth)}`],
])("the deepest nesting of %s", (_, nest) => {
  const nestLimit = Infinity;

  it("is searched on every engine", () => {
    for (const [name, engine] of Object.entries(engines)) {
      using regex = new Regex(nest(1000), { ...engine, nestLimit });
      expect(answers(regex, "zaz"), name).toMatchObject({ spans: "1,2", shortestMatch: 2 });
      expect(regex.captures(`${"z".repeat(600)}az`)?.start, name).toBe(600);
    }
  });

  it("is searched beside a count that is too large to write out", () => {
    using regex = new Regex(`${nest(1000)}q{0,9000000}`, { nestLimit });
    expect(regex.find("zaz")).toMatchObject({ start: 1, end: 2 });
  });

  it("is the limit", () => {
    expect(thrownBy(() => new Regex(nest(1002), { nestLimit }))).toMatchObject({
      kind: "too-deep",
    });
    expect(new Regex(nest(500)).isMatch("zaz")).toBe(true);
    expect(thrownBy(() => new Regex(nest(502)))).toMatchObject({ kind: "too-deep" });
  });
});

it("words that are each a prefix of the next nest no deeper for it", () => {
  using regex = new Regex(
    Array.from({ length: 1200 }, (_, index) => `${"a".repeat(index)}b`).join("|"),
  );
  expect(regex.find(`${"a".repeat(1199)}b`)).toMatchObject({ start: 0, end: 1200 });
});
