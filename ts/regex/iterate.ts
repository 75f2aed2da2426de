/** Lazy iterators over matches, which fetch them from Wasm in batches. */

import type { Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { CAPTURES, copyResults, lastResults, MATCHES, type Cursor } from "../binding/search.js";
import { Captures, capturesWords, MATCH_WORDS, readMatch, takeCaptures } from "./results.js";
import type { Match } from "./types.js";

const NO_WORDS = new Int32Array(0);
/** An input this short is searched quickly enough whether or not its matches are wanted. */
const EAGER_UNITS = 4096;
const GROWTH = 8;
const USUAL_BATCH = 4096;
/** A batch of captures takes at most about this many words. */
const MAX_WORDS = 1 << 24;

/**
 * Batches grow, so that taking one match costs little and taking all costs few calls. They grow
 * with the input too: if other searches push the input out of Wasm between batches, it then
 * crosses again only a bounded number of times.
 */
abstract class Batched<Result> implements IterableIterator<Result> {
  protected readonly cursor: Cursor;
  protected words = NO_WORDS;
  protected at = 0;
  #batch: number;
  readonly #maxBatch: number;

  constructor(cursor: Cursor, wordsPerResult: number) {
    const { length } = cursor.source;
    this.cursor = cursor;
    this.#maxBatch = Math.ceil(
      Math.min(Math.max(USUAL_BATCH, length / 64), MAX_WORDS / wordsPerResult),
    );
    this.#batch = length <= EAGER_UNITS ? Math.min(64, this.#maxBatch) : 1;
  }

  abstract next(): IteratorResult<Result, undefined>;

  [Symbol.iterator](): this {
    return this;
  }

  /** Whether there are more results. */
  protected refill(question: number): boolean {
    this.words = this.cursor.advance(question, this.#batch) > 0 ? copyResults() : NO_WORDS;
    this.at = 0;
    this.#batch = Math.min(this.#maxBatch, this.#batch * GROWTH);
    return this.words.length > 0;
  }
}

// Where the runtime has iterator helpers, such as `map` and `toArray`, these iterators do too.
Object.setPrototypeOf(
  Batched.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object,
);

export class MatchIterator extends Batched<Match> {
  constructor(cursor: Cursor) {
    super(cursor, MATCH_WORDS);
  }

  next(): IteratorResult<Match, undefined> {
    let value: Match | undefined;
    if (this.at < this.words.length || this.refill(MATCHES)) {
      value = readMatch(this.cursor.source, this.words, this.at, this.cursor.base);
      this.at += MATCH_WORDS;
    }
    // One place that makes the result lets the compiler do without the object.
    return { done: value === undefined, value } as IteratorResult<Match, undefined>;
  }
}

export class CapturesIterator extends Batched<Captures> {
  constructor(cursor: Cursor) {
    super(cursor, MATCH_WORDS + 2 * cursor.program.mostGroups);
  }

  next(): IteratorResult<Captures, undefined> {
    let value: Captures | undefined;
    if (this.at < this.words.length || this.refill(CAPTURES)) {
      const { program, source, base } = this.cursor;
      value = new Captures(program, source, this.words, this.at, base);
      this.at += capturesWords(this.words, this.at);
    }
    return { done: value === undefined, value } as IteratorResult<Captures, undefined>;
  }
}

/** A finished iterator has no state left to change, so one serves every search with no match. */
export const NO_RESULTS: IterableIterator<never> = ([] as never[]).values();

/** The few matches of a tiny input are cheaper to build at once than to copy for later. */
export function tinyMatches(text: Source, count: number): IterableIterator<Match> {
  const { words, results } = lastResults();
  const matches = new Array<Match>(count);
  for (let index = 0; index < count; index++)
    matches[index] = readMatch(text, words, results + index * MATCH_WORDS, 0);
  return matches.values();
}

export function tinyCaptures(
  program: Program,
  text: Source,
  count: number,
): IterableIterator<Captures> {
  const { words, results } = lastResults();
  const all = new Array<Captures>(count);
  for (let index = 0, at = results; index < count; index++, at += capturesWords(words, at)) {
    all[index] = takeCaptures(program, text, words, at, 0);
  }
  return all.values();
}
