/** Steps through the matches in a string by JavaScript's rules, fetching them in growing batches. */

import { tooLarge } from "../binding/encode.js";
import {
  CAPTURES,
  copyResults,
  Cursor,
  lastResults,
  searchTiny,
  TINY_UNITS,
} from "../binding/search.js";
import { MAX_INPUT_UNITS } from "../regex/bounds.js";
import { capturesWords } from "../regex/results.js";
import type { Pattern } from "./pattern.js";
import { readResult } from "./result.js";

const SPAN_WORDS = 2;
const GROWTH = 8;
const USUAL_BATCH = 4096;
/** A batch takes at most about this many words. */
const MAX_WORDS = 1 << 24;
/** Results up to this long are copied by hand, which is cheaper than making a typed array. */
const FEW_WORDS = 512;
const NO_WORDS = new Int32Array(0);

export function cursorAt(pattern: Pattern, text: string, index: number, sticky: boolean): Cursor {
  if (text.length > MAX_INPUT_UNITS) throw tooLarge();
  return new Cursor(pattern.program, text, undefined, index, text.length, sticky, true);
}

/** It keeps nothing in Wasm, so other searches may run between its steps. */
export class Scan {
  /** The span of the current match. */
  start = 0;
  end = 0;
  /** `SPANS` or `CAPTURES`. */
  goal = 0;
  readonly #pattern: Pattern;
  #cursor: Cursor | undefined;
  #batch = 0;
  #words = NO_WORDS;
  #buffer = NO_WORDS;
  #base = 0;
  #current = 0;
  #following = 0;
  #recordsLeft = 0;

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
  }

  /** Stands before the first match from `index` on. `batch` is how many are likely to be wanted. */
  open(text: string, index: number, sticky: boolean, goal: number, batch: number): void {
    const { program } = this.#pattern;
    this.goal = goal;
    this.#cursor = undefined;
    this.#recordsLeft = 0;
    // The fast path iterates as `Regex` does, which differs only where a match is empty.
    if (text.length <= TINY_UNITS && index === 0 && !sticky && this.#pattern.neverEmpty) {
      if (program.rulesOut(text)) return;
      const count = searchTiny(program, text, goal, TINY_UNITS + 1);
      if (count > 0) this.#keep(count, 0);
      if (count >= 0) return;
    }
    this.#cursor = cursorAt(this.#pattern, text, index, sticky);
    // A budget of steps is not spent on matches that nobody may ask for.
    this.#batch = program.backtracks ? 1 : batch;
  }

  /** Whether `next` would have to search. */
  get isDrained(): boolean {
    return this.#recordsLeft === 0 && this.#cursor?.isDone === false;
  }

  next(): boolean {
    if (this.#recordsLeft === 0 && !this.#refill()) return false;
    const at = (this.#current = this.#following);
    this.start = this.#base + this.#words[at];
    this.end = this.#base + this.#words[at + 1];
    this.#following += this.goal === CAPTURES ? capturesWords(this.#words, at) : SPAN_WORDS;
    this.#recordsLeft--;
    return true;
  }

  /** The current match, if the scan was opened with the pattern's `goalFor`. */
  result(text: string): RegExpExecArray {
    return readResult(this.#pattern, text, this.#words, this.#current, this.#base);
  }

  /** Lets go of the string and of what was found in it. */
  close(): void {
    this.#cursor = undefined;
    this.#words = NO_WORDS;
    this.#recordsLeft = 0;
  }

  /**
   * Each call into Wasm may read the rest of the string, so the batches grow with the string, and
   * a whole scan makes a bounded number of calls.
   */
  #refill(): boolean {
    const cursor = this.#cursor;
    const count = cursor?.advance(this.goal, this.#batch) ?? 0;
    if (cursor === undefined || count === 0) {
      this.close();
      return false;
    }
    this.#keep(count, cursor.base);
    if (!cursor.program.backtracks) {
      const most = Math.min(
        Math.max(USUAL_BATCH, cursor.source.length / 64),
        MAX_WORDS / (2 * this.#pattern.groupCount),
      );
      this.#batch = Math.ceil(Math.min(most, this.#batch * GROWTH));
    }
    return true;
  }

  #keep(count: number, base: number): void {
    const { words, results } = lastResults();
    let length = count * SPAN_WORDS;
    if (this.goal === CAPTURES && length <= FEW_WORDS) {
      length = 0;
      for (let left = count; left > 0; left--) length += capturesWords(words, results + length);
    }
    if (length > FEW_WORDS) {
      this.#words = copyResults();
    } else {
      if (this.#buffer.length < length) this.#buffer = new Int32Array(2 * length);
      const buffer = (this.#words = this.#buffer);
      for (let index = 0; index < length; index++) buffer[index] = words[results + index];
    }
    this.#base = base;
    this.#following = 0;
    this.#recordsLeft = count;
  }
}
