/** `trace`: its matches are those of `Regex`, and its steps are those of the drawn automata. */

import fc from "fast-check";
import { expect, it } from "vitest";
import { explain, type Trace, trace } from "../../ts/entries/inspect.js";
import { type Options, RegexSet } from "../../ts/entries/index.js";
import * as arbitrary from "../support/arbitraries.js";
import { utf8 } from "../support/results.js";

const text = arbitrary.shortText(arbitrary.anyChar);
const around = fc
  .tuple(
    arbitrary.pattern,
    fc.constantFrom("(?=ab)", "(?!\\w+ )", "(?<=a.)", "(?<![ab])", "(?:(?=a.)|(?<!bb))"),
    arbitrary.pattern,
  )
  .map((parts) => [parts.join("")]);
const patterns = fc.oneof(arbitrary.patterns, around);

function matchesIn(traced: Trace | null): unknown[] | undefined {
  return traced?.steps.flatMap(({ match }) => match ?? []);
}

function expectSameMatches(patterns: string[], input: string | Uint8Array, options: Options): void {
  const found = [...new RegexSet(patterns, options).findAll(input)];
  expect(
    matchesIn(trace(patterns, input, { ...options, nfaLimit: 100_000, dfaLimit: 20 })),
  ).toEqual(found.map(({ start, end, patternIndex }) => ({ start, end, patternIndex })));
}

it("lights the states that are alive at each position", () => {
  const printed = trace("a+b", "🦊aab")?.steps.map(
    ({ span, live, consuming, dfaState }) =>
      `${span.join("-")}: ${live.join("")} ${consuming.join("")} ${dfaState}`,
  );
  expect(printed).toEqual([
    "0-2: 0  0",
    "2-3: 0 0 0",
    "3-4: 012 0 1",
    "4-5: 012 2 1",
    "5-5: 3  2",
    "5-5: 0  0",
  ]);
});

it("reports the matches that Regex finds in a string", () => {
  arbitrary.check(700, fc.property(patterns, text, arbitrary.options, expectSameMatches));
});

it("reports those that it finds in bytes, valid or not", () => {
  const broken = fc.tuple(text, fc.nat(4)).map(([text, cut]) => utf8(text).subarray(cut));
  const options = fc.record({ bytes: fc.boolean() });
  arbitrary.check(300, fc.property(patterns, broken, options, expectSameMatches));
});

it.each<[string, Options]>([
  [".", { syntax: "ecmascript", unicode: false }],
  ["a|ab|🦊*", { syntax: "posix-extended" }],
  [Array.from({ length: 500 }, (_, index) => String.fromCodePoint(0x4e00 + index)).join("|"), {}],
])("follows the dialect and the units of case %#", (pattern, options) => {
  expectSameMatches([pattern], "ab🦊一\ud83e丁", options);
});

it("moves along the edges of the automata that explain gives", () => {
  const follows = fc.property(patterns, text, arbitrary.options, (patterns, text, options) => {
    const { nfa, dfa } = explain(patterns, options);
    fc.pre(!nfa.omitted && !dfa.omitted);
    const steps = trace(patterns, text, options)?.steps ?? [];
    expect(steps.length).toBeGreaterThan(0);
    steps.forEach(({ span, live, consuming, dfaState, dfaEdge, candidate }, index) => {
      const state = dfa.states[dfaState ?? -1];
      const edge = dfaEdge === null ? undefined : state.edges[dfaEdge];
      const matched = edge?.patternIndex ?? state.patternIndex;
      expect(matched).toBe(candidate?.end === span[0] ? candidate.patternIndex : null);
      expect(live.some((id) => nfa.states[id].type === "match")).toBe(matched !== null);
      const next = steps.at(index + 1);
      if (next === undefined) return;
      if (edge === undefined || edge.to === null) {
        expect(dfa.states[next.dfaState ?? -1].start).toBe(true);
        return;
      }
      expect([next.dfaState, next.span[0]]).toEqual([edge.to, span[1]]);
      const carriedTo = consuming.map((id) => nfa.states[id].next[0]);
      if (carriedTo.length > 0) expect(carriedTo).toContain(dfa.states[edge.to].threads[0]);
    });
  });
  arbitrary.check(300, follows);
});

it("is cut off at stepLimit, and goes on without a DFA that is too large", () => {
  const cut = trace("🦊+x", "🦊".repeat(100_000), { stepLimit: 3, dfaLimit: 1 });
  expect(cut).toMatchObject({ complete: false, steps: { length: 3, 2: { span: [4, 6] } } });
  expect(cut?.steps.map(({ dfaState }) => dfaState)).toEqual([null, null, null]);
  expect(trace("a", "bb", { stepLimit: 3 })?.complete).toBe(true);
});

it("is cut off sooner for a huge NFA", () => {
  const cut = trace("a{49999}", "b".repeat(1000), { nfaLimit: 100_000, dfaLimit: 0 });
  expect([cut?.complete, cut?.steps.length]).toEqual([false, 200]);
});

it("is null where there is no NFA to step through", () => {
  expect(trace("a{600}", "a")).toBeNull();
  for (const pattern of ["a\\Kb", "\\Ga", "a(*SKIP)(*FAIL)|b"])
    expect(trace(pattern, "ab", { syntax: "perl" })).toBeNull();
  expect(trace("(a+)\\1", "aa", { syntax: "perl", backtrackLimit: 99 })).toBeNull();
});

it("names a wrong text", () => {
  expect(() => trace("a", 1 as never)).toThrow("text must be a string or bytes, not number");
  expect(() => trace("a", "a", { bytes: true })).toThrow(TypeError);
});
