/** Steps through the matches in a string by JavaScript's rules, fetching them in growing batches. */

import { Goal } from "../abi/index.js";
import type { Program } from "../binding/program.js";
import { NO_RESULTS, type Results } from "../binding/results.js";
import { searchShort, SHORT_UNITS } from "../binding/search.js";
import { iterationOver } from "../core/engine-feeds.js";
import type { Iteration } from "../core/iteration.js";
import { captureWords, SPAN_WORDS } from "../core/records.js";
import type { Pattern } from "./pattern.js";
import { readResult } from "./result.js";

const GROWTH = 8;
const USUAL_BATCH = 4096;
/** A batch takes at most about this many words. */
const MAX_WORDS = 1 << 24;

export function iterationAt(
  pattern: Pattern,
  text: string,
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

/** It keeps nothing in Wasm, so other searches may run between its steps. */
export class Scan {
  /** The span of the current match. */
  start = 0;
  end = 0;
  /** `Goal.Spans` or `Goal.Captures`. */
  goal = Goal.Spans;
  readonly #pattern: Pattern;
  #iteration: Iteration<Program> | undefined;
  #batch = 0;
  #results = NO_RESULTS;
  /** Where the record of the current match begins, and that of the next. */
  #current = 0;
  #following = 0;

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
  }

  /** Stands before the first match from `index` on. `batch` is how many are likely to be wanted. */
  open(text: string, index: number, sticky: boolean, goal: Goal, batch: number): void {
    const { program } = this.#pattern;
    this.goal = goal;
    this.close();
    // The fast path iterates as `Regex` does, which differs only where a match is empty.
    if (text.length <= SHORT_UNITS && index === 0 && !sticky && program.minLength > 0) {
      const results = program.rulesOut(text)
        ? NO_RESULTS
        : searchShort(program, text, goal, SHORT_UNITS + 1);
      if (results !== undefined) {
        this.#take(results);
        return;
      }
    }
    this.#iteration = iterationAt(this.#pattern, text, index, sticky);
    // A budget of steps is not spent on matches that nobody may ask for.
    this.#batch = program.backtracks ? 1 : batch;
  }

  /** Whether `next` would have to search. */
  get isDrained(): boolean {
    return this.#following === this.#results.end && this.#iteration?.isDone === false;
  }

  next(): boolean {
    if (this.#following === this.#results.end && !this.#refill()) return false;
    const { words } = this.#results;
    const at = (this.#current = this.#following);
    this.start = words[at];
    this.end = words[at + 1];
    this.#following += this.goal === Goal.Captures ? captureWords(words, at) : SPAN_WORDS;
    return true;
  }

  /** The current match, if the scan was opened with the pattern's `goalFor`. */
  result(text: string): RegExpExecArray {
    return readResult(this.#pattern, text, this.#results.words, this.#current);
  }

  /** Lets go of the string and of what was found in it. */
  close(): void {
    this.#iteration = undefined;
    this.#take(NO_RESULTS);
  }

  /**
   * Each call into Wasm may read the rest of the string, so the batches grow with the string, and
   * a whole scan makes a bounded number of calls.
   */
  #refill(): boolean {
    const iteration = this.#iteration;
    const results = iteration?.advance(this.goal, this.#batch) ?? NO_RESULTS;
    if (iteration === undefined || results.count === 0) {
      this.close();
      return false;
    }
    this.#take(results);
    if (!iteration.program.backtracks) {
      const most = Math.min(
        Math.max(USUAL_BATCH, iteration.source.length / 64),
        MAX_WORDS / (2 * this.#pattern.groupCount),
      );
      this.#batch = Math.ceil(Math.min(most, this.#batch * GROWTH));
    }
    return true;
  }

  #take(results: Results): void {
    this.#results = results;
    this.#following = results.start;
  }
}
