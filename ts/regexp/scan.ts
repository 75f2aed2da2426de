/** Steps through the matches in a string or bytes by JavaScript's rules, fetching them in growing batches. */

import { Goal } from "../abi/index.js";
import type { Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { NO_RESULTS, type Results } from "../binding/results.js";
import { iterationOver } from "../core/engine-feeds.js";
import type { Iteration } from "../core/iteration.js";
import { captureWords, SPAN_WORDS } from "../core/records.js";
import { STICKY } from "./flags.js";
import type { Pattern } from "./pattern.js";

const GROWTH = 8;
const USUAL_BATCH = 4096;
/** A batch takes at most about this many words. */
const MAX_WORDS = 1 << 24;

export function iterationAt(
  pattern: Pattern,
  text: Source,
  start: number,
  sticky: boolean,
): Iteration<Program> {
  return iterationOver(pattern.program, text, {
    start,
    end: text.length,
    anchored: sticky,
    touching: true,
  });
}

/**
 * How many matches to fetch at once. Each call into Wasm may read the rest of the string, so this
 * grows with the string, and a whole iteration makes a bounded number of calls.
 */
export function fullBatch({ source, program }: Iteration<Program>): number {
  const fitting = Math.ceil(MAX_WORDS / (2 * program.mostGroups));
  return Math.min(fitting, Math.max(USUAL_BATCH, source.length >> 6));
}

/** The length of the record at `at`. */
export function recordWords(goal: Goal, words: Int32Array, at: number): number {
  return goal === Goal.Captures ? captureWords(words, at) : SPAN_WORDS;
}

/** It keeps nothing in Wasm, so other searches may run between its steps. */
export class Scan {
  /** The span of the current match. */
  start = 0;
  end = 0;
  /** `Goal.Spans` or `Goal.Captures`. */
  goal = Goal.Spans;
  /** The current match alone, which `next` overwrites. The record of the next begins at its `end`. */
  readonly current = { count: 1, words: NO_RESULTS.words, start: 0, end: 0 };
  readonly #pattern: Pattern;
  #iteration: Iteration<Program> | undefined;
  #batch = 0;
  /** Where the records of the batch end. */
  #batchEnd = 0;

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
  }

  /** Stands before the first match from `index` on. */
  open(text: Source, index: number, goal: Goal): void {
    this.goal = goal;
    this.close();
    this.#iteration = iterationAt(this.#pattern, text, index, this.#pattern.has(STICKY));
    this.#iteration.timeEachStep?.();
    this.#batch = 1;
  }

  /** Whether `next` would have to search. */
  get isDrained(): boolean {
    return this.current.end === this.#batchEnd && this.#iteration?.isDone === false;
  }

  next(): boolean {
    const { current } = this;
    if (current.end === this.#batchEnd && !this.#refill()) return false;
    const { words, end: at } = current;
    current.start = at;
    this.start = words[at];
    this.end = words[at + 1];
    current.end = at + recordWords(this.goal, words, at);
    return true;
  }

  /** Lets go of the string and of what was found in it. */
  close(): void {
    this.#iteration = undefined;
    this.#take(NO_RESULTS);
  }

  #refill(): boolean {
    const iteration = this.#iteration;
    const results = iteration?.advance(this.goal, this.#batch) ?? NO_RESULTS;
    if (iteration === undefined || results.count === 0) {
      this.close();
      return false;
    }
    this.#take(results);
    // A budget of steps is not spent on matches that nobody may ask for.
    if (!iteration.program.mayFail)
      this.#batch = Math.min(fullBatch(iteration), this.#batch * GROWTH);
    return true;
  }

  #take({ words, start, end }: Results): void {
    this.current.words = words;
    this.current.end = start;
    this.#batchEnd = end;
  }
}
