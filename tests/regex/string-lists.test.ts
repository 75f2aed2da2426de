/** Long lists of plain strings, which have an engine of their own, through each entry of the library. */

import { RegexSet } from "linrex";
import { explain, trace } from "linrex/inspect";
import { SearchPool } from "linrex/pool";
import { precompile } from "linrex/precompile";
import { PrecompiledRegex } from "linrex/runtime";
import { Searcher } from "linrex/search";
import { expect, it, onTestFinished } from "vitest";
import { collect, show } from "../lines/support.js";

const NAMES = Array.from({ length: 12_000 }, (_, index) => `é${index}.k`);
const LITERAL = { literal: true };

it("finds the same in a long string, its bytes and a batch of strings", () => {
  const set = new RegexSet(NAMES, { ...LITERAL, caseInsensitive: true, wholeWord: true });
  const items = ["É11999.\u212a", "é12000.k", "xé5.k", "🦊é64.k", "é7xk", "é0.K"];
  const text = items.join(" ".repeat(70_000));
  expect(Array.from(set.findAll(text), ({ value, patternIndex }) => [value, patternIndex])).toEqual(
    [
      [items[0], 11_999],
      ["é64.k", 64],
      [items[5], 0],
    ],
  );
  expect(set.matches(new TextEncoder().encode(text))).toEqual([0, 64, 11_999]);
  expect(set.filter(items)).toEqual(Uint32Array.of(0, 3, 5));
  expect(set.replaceAll(items[3], "<$0>")).toBe("🦊<é64.k>");
  expect(set.captures(items[3])?.length).toBe(1);
});

it("takes memory in proportion to the list", () => {
  const strings = Array.from({ length: 200_000 }, (_, index) => `${index}`.padEnd(40, "-"));
  const set = new RegexSet(strings);
  expect(set.find(`x${strings[199_999]}`)?.patternIndex).toBe(199_999);
  expect(set.memoryUsage / strings.length).toBeLessThan(40 + 64);
});

it("searches lines alike in this thread and in the pool, whose list may change", async () => {
  const pool = new SearchPool({ size: 1 });
  onTestFinished(() => pool.close());
  const content = "é1.k\né1xk\né11999.k\n";
  for (const [list, expected] of [
    [NAMES, ["1:‹é1.k›\n", "3:‹é11999.k›\n"]],
    [NAMES.slice(0, -1), ["1:‹é1.k›\n"]],
  ] as const) {
    const here = Array.from(new Searcher(list, LITERAL).search(content), show);
    const there = await collect(pool.search(list, [{ name: "text", content }], LITERAL), show);
    expect([here.slice(0, -1), there.slice(0, -1)]).toEqual([expected, expected]);
  }
});

it("is explained without automata, and precompiled with one", () => {
  const { plan, nfa, dfa } = explain(NAMES, LITERAL);
  expect([plan.strategy, nfa.omitted, dfa.omitted]).toEqual([
    "string-list",
    "too-large",
    "too-large",
  ]);
  expect(trace(NAMES, "é1.k", LITERAL)).toBeNull();
  expect(new PrecompiledRegex(precompile(NAMES, LITERAL)).find("é77.k")?.patternIndex).toBe(77);
});
