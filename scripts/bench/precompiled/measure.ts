/** Times `Regex` and both layouts side by side, and checks that they agree. */

import { gzipSync } from "node:zlib";
import { RegexSet } from "linrex";
import { precompile } from "linrex/precompile";
import { PrecompiledRegex } from "linrex/runtime";
import { ScriptError } from "../../support/programs.js";
import { median } from "../statistics.js";
import type { Case } from "./cases.js";

/** Each list of times is for `Regex`, dense and sparse, in milliseconds. */
export interface Measured {
  name: string;
  /** Dense, then sparse. */
  sizes: { stored: number; gzipped: number }[];
  load: number[];
  fromStrings: number[];
  fromBytes: number[];
}

type Input = string | Uint8Array;
type Matcher = Pick<PrecompiledRegex, "isMatch" | "spans">;

const WARM_UP_MS = 50;
const TURN_MS = 8;
const ROUNDS = 15;
/** Enough for `Regex` to build its tables, which it puts off for shorter texts. */
const FIRST_SEARCH_UNITS = 2000;

export function measure({ name, patterns, input }: Case): Measured {
  const data = (["dense", "sparse"] as const).map((layout) => precompile(patterns, { layout }));
  const sample = [input].flat().join("\n").slice(0, FIRST_SEARCH_UNITS);
  const load = inTurns(name, [
    () => {
      const set = new RegexSet(patterns);
      const count = set.count(sample);
      set.dispose();
      return count;
    },
    ...data.map((bytes) => () => new PrecompiledRegex(bytes).count(sample)),
  ]);
  const matchers = [new RegexSet(patterns), ...data.map((bytes) => new PrecompiledRegex(bytes))];
  const timeOn = (convert: (text: string) => Input) =>
    inTurns(
      name,
      matchers.map((matcher) => searchOf(matcher, input, convert)),
    );
  return {
    name,
    sizes: data.map((bytes) => ({ stored: bytes.length, gzipped: gzipSync(bytes).length })),
    load,
    fromStrings: timeOn((text) => text),
    fromBytes: timeOn((text) => new TextEncoder().encode(text)),
  };
}

function searchOf(matcher: Matcher, input: Case["input"], convert: (text: string) => Input) {
  if (typeof input !== "string") {
    const items = input.map(convert);
    return () => items.reduce((count, item) => count + Number(matcher.isMatch(item)), 0);
  }
  // Copies that differ take turns, so that each has to cross into Wasm.
  const copies = ["\0", "\x01"].map((mark) => convert([mark, input].join("")));
  let turn = 0;
  return () => matcher.spans(copies[turn++ % 2]).length;
}

/** The median time of each, over rounds in which they take turns. */
function inTurns(name: string, runs: (() => number)[]): number[] {
  const counts = runs.map((run) => run());
  if (new Set(counts).size > 1) throw new ScriptError(`${name}: the counts are ${counts.join()}`);
  for (const run of runs) timeFor(WARM_UP_MS, run);
  const rounds = Array.from({ length: ROUNDS }, () => runs.map((run) => timeFor(TURN_MS, run)));
  return runs.map((_, index) => median(rounds.map((times) => times[index])));
}

function timeFor(leastMs: number, run: () => number): number {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    run();
    const ms = performance.now() - start;
    if (ms >= leastMs) return ms / runs;
  }
}
