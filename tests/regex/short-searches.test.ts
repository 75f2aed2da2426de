/** Short searches of strings give what the PikeVM gives, and copy no more than they read. */

import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { Haystack, Regex } from "../../ts/entries/index.js";
import { LinearRegExp } from "../../ts/entries/regexp.js";
import { check } from "../support/arbitraries.js";
import { engines } from "../support/engines.js";

const { PikeVM, "everything, warm": warm } = engines;

/** Runs of each piece end on both sides of the lengths at which the other engines take over. */
const texts = fc
  .array(
    fc.tuple(
      fc.constantFrom("a", "b", " ", "(", "\n", "é", "я", "🦊", "\ud83e", "\x7f", "\uff21"),
      fc.constantFrom(1, 1, 1, 2, 4, 5, 9, 17, 79, 159, 300),
    ),
    { maxLength: 8 },
  )
  .map((runs) => runs.map(([piece, times]) => piece.repeat(times)).join(""));

const PATTERNS = [
  "a",
  "ab",
  "яя",
  "a🦊",
  "^a+",
  "(a*)(b|$)",
  "[^\\n]+",
  "[^b]*b|(.)",
  "\\b(\\w+)(?=\\s*\\()",
  "(?<!a)🦊*(?!.*b)",
  "(?m)^(?:(a)|(я)|\\s)*?$",
  "",
  "^ab?[ b]\\(",
  "^.a|^b b",
  "(?:a|🦊) ?b$",
  "\\(([^(]*)\\(?",
  "b(?![^\\n]*\\n )(?=([^(]*))",
  "(?s)(.*?)\\(b",
  "[^я\uff21]{2}(?:(\uff21)|(я))",
  "(?=(a+)(?=(b*)))|(?:(a)|(b)| )+?\\(",
];

describe.each(PATTERNS)("/%s/", (pattern) => {
  it("answers as the PikeVM does", () => {
    const regexes = [warm, PikeVM].map((options) => new Regex(pattern, options));
    const answers = (regex: Regex, text: string, start: number, anchored: boolean) => [
      regex.isMatch(text),
      regex.count(text),
      regex.find(text, { start, anchored }),
      regex.captures(text, { start, anchored })?.toJSON(),
      regex.spans(text, { end: start }),
      [...regex.capturesAll(text)].map((each) => each.toJSON()),
      regex.replace(text, "<$0>"),
      regex.replaceAll(text, (found) => String(regex.count(found.value))),
      regex.split(text, { limit: 3 }),
      regex.filter([text, ...text.split(" "), text.repeat(3)]),
    ];
    check(
      120,
      fc.property(texts, fc.nat(), fc.boolean(), (text, place, anchored) => {
        const [found, expected] = regexes.map((regex) =>
          answers(regex, text, place % (text.length + 1), anchored),
        );
        expect(found).toEqual(expected);
      }),
    );
  });
});

it("goes on from a short search to tell that there are too many results", () => {
  using regex = new Regex("a+", { ...warm, resultLimit: 2 });
  expect(regex.replaceAll("a a", "b")).toBe("b b");
  expect(() => regex.replaceAll("a a a", "b")).toThrow("resultLimit");
});

it("an iterator keeps its only match while other searches run", () => {
  using regex = new Regex("(\\d)(.)", warm);
  for (const padding of ["", " ".repeat(400)]) {
    const all = ["1a", " 2b"].map((text) => regex.capturesAll(padding + text));
    expect(all.map(([found]) => found.get(2))).toEqual(["a", "b"]);
  }
});

it.each(["-", "я", "🦊"])("skips over a run of %s of any length", (filler) => {
  using regex = new Regex('"([^"]*)"', warm);
  // A skip reaches about 16,000 units, and may then stop inside a pair.
  for (const times of [0, 1, 50, 8_050, 8_100, 8_151, 16_200, 16_301, 40_000]) {
    const inside = filler.repeat(times);
    expect(regex.captures(`a"${inside}"`)?.get(1)).toBe(inside);
    expect(regex.isMatch(`"${inside}`)).toBe(false);
  }
});

it("finds the same once its skips have proved too short", () => {
  using regex = new Regex("/([^/]+)/[^/]*", warm);
  for (let round = 0; round < 200; round++)
    expect([...(regex.captures(`x/ab${round}/cd/`) ?? [])]).toEqual([
      `/ab${round}/cd`,
      `ab${round}`,
    ]);
});

it("finds more groups than a short search has room for", () => {
  using regex = new Regex("(a)".repeat(1100), warm);
  expect(regex.captures("a".repeat(1100))?.span(1100)).toEqual([1099, 1100]);
});

it("walks on after Wasm's memory has grown, or its program was freed", () => {
  const regex = new Regex("^(я+)(\\d)", warm);
  const first = regex.captures("яя1")?.get(2);
  new Haystack("-".repeat(50_000_000)).dispose();
  const moved = regex.captures("я2")?.get(2);
  regex.dispose();
  new Regex("(x+)(y)", warm).captures("xxy");
  expect([first, moved, regex.captures("яя3")?.get(2)]).toEqual(["1", "2", "3"]);
});

it("finds more matches of a plain string than one batch holds", () => {
  using regex = new Regex("яя");
  const text = "яяя ".repeat(5000);
  expect([regex.count(text), regex.split(text).length]).toEqual([5000, 5001]);
  expect("a".repeat(500).replace(new LinearRegExp("a", "g"), () => "b")).toBe("b".repeat(500));
});

describe("a loop of calls copies in proportion to its text", () => {
  /** Each returns how many tokens it found. */
  const loops: Record<string, (text: string) => number> = {
    "on a string that is sliced as it goes"(text) {
      const call = new LinearRegExp("^\\w+(?=\\s*\\()");
      let count = 0;
      for (; call.test(text); text = text.slice(6)) count++;
      return count;
    },
    "with a look-behind"(text) {
      const call = new LinearRegExp("(?<=^|\\(\\s*\\))\\w+", "y");
      let count = 0;
      while (((call.lastIndex = 6 * count), call.test(text))) count++;
      return count;
    },
    "on bytes from a given start"(text) {
      const [call, bytes] = [new Regex("\\w+(?=\\s*\\()"), new TextEncoder().encode(text)];
      let count = 0;
      while (call.find(bytes, { start: 6 * count }) !== null) count++;
      return count;
    },
    "on two strings in turn"(text) {
      const [call, other] = [new LinearRegExp("\\w+(?=\\s*\\()", "y"), text.toUpperCase()];
      let count = 0;
      while (((call.lastIndex = 6 * count), call.test(count % 2 ? text : other))) count++;
      return count;
    },
  };

  /** Every copy but that of a few units goes through one of these. */
  function unitsCopied(loop: () => void): number {
    const write = vi.spyOn(Buffer.prototype, "write");
    const encode = vi.spyOn(TextEncoder.prototype, "encodeInto");
    const set = vi.spyOn(Uint8Array.prototype, "set");
    loop();
    const calls: ArrayLike<unknown>[][] = [write, encode, set].flatMap(
      (spy) => spy.mock.calls as ArrayLike<unknown>[][],
    );
    vi.restoreAllMocks();
    return calls.reduce((units, [copied]) => units + copied.length, 0);
  }

  it.each(Object.keys(loops))("%s", (name) => {
    const [small, large] = [2000, 20_000].map((tokens) =>
      unitsCopied(() => {
        expect(loops[name]("abc ()".repeat(tokens))).toBe(tokens);
      }),
    );
    expect(large).toBeLessThanOrEqual(15 * Math.max(small, 12_000));
  });
});
