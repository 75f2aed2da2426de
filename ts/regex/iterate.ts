/**
 * Lazy iterators over matches, which fetch them from Wasm in batches.
 *
 * Every search gives an iterator of the same class, whatever its input, so that V8 can inline a
 * caller's loop. Fields are only declared, since initialisers would be a call of their own.
 */

import type { Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { CAPTURES, copyResults, lastResults, MATCHES, type Cursor } from "../binding/search.js";
import type { Searchable } from "../binding/searchable.js";
import { capturesWords, MATCH_WORDS, readMatch, type Captures } from "./results.js";
import type { Match } from "./types.js";

const NO_WORDS: Int32Array = new Int32Array(0);
/** An input this short is searched quickly enough whether or not its matches are wanted. */
const EAGER_UNITS = 4096;
const GROWTH = 8;
const USUAL_BATCH = 4096;
/** A batch of captures takes at most about this many words. */
const MAX_WORDS = 1 << 24;

/** How to read captures. The caller names their class, which keeps it out of the runtime. */
export interface Groups {
  readonly program: Program;
  readonly Captures: typeof Captures;
}

class Results implements IterableIterator<Match> {
  /** Absent for matches without their groups. */
  declare private readonly groups: Groups | undefined;
  declare private readonly source: Source;
  /** Absent if `words` has all the results. */
  declare private readonly cursor: Cursor<Searchable> | undefined;
  declare private words: Int32Array;
  declare private at: number;
  declare private end: number;
  declare private batch: number;
  /** A result that was built at once. */
  declare only: Match | undefined;

  constructor(
    groups: Groups | undefined,
    source: Source,
    cursor: Cursor<Searchable> | undefined,
    words: Int32Array,
    at: number,
    end: number,
  ) {
    this.groups = groups;
    this.source = source;
    this.cursor = cursor;
    this.words = words;
    this.at = at;
    this.end = end;
    this.batch = source.length <= EAGER_UNITS ? GROWTH * GROWTH : 1;
    ENGINE: this.only = undefined;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Match, undefined> {
    let value = this.only;
    if (value !== undefined) this.only = undefined;
    else if (this.at < this.end || (this.cursor !== undefined && this.refill(this.cursor))) {
      const { groups, source, words, at } = this;
      const base = this.cursor?.base ?? 0;
      value =
        groups === undefined
          ? readMatch(source, words, at, base)
          : new groups.Captures(groups.program, source, words, at, base);
      this.at += groups === undefined ? MATCH_WORDS : capturesWords(words, at);
    }
    // One place that makes the result lets the compiler do without the object.
    return { done: value === undefined, value } as IteratorResult<Match, undefined>;
  }

  /**
   * Batches grow, so that taking one match costs little and taking all costs few calls. They grow
   * with the input too: if other searches push the input out of Wasm between batches, it then
   * crosses again only a bounded number of times.
   */
  private refill(cursor: Cursor<Searchable>): boolean {
    const fitting = Math.ceil(
      MAX_WORDS / (MATCH_WORDS + 2 * (this.groups?.program.mostGroups ?? 0)),
    );
    const batch = Math.min(this.batch, fitting, Math.max(USUAL_BATCH, this.source.length >> 6));
    const count = cursor.advance(this.groups === undefined ? MATCHES : CAPTURES, batch);
    this.words = count > 0 ? copyResults() : NO_WORDS;
    this.at = 0;
    this.end = this.words.length;
    this.batch = batch * GROWTH;
    return count > 0;
  }
}

// Where the runtime has iterator helpers, such as `map` and `toArray`, these iterators do too.
Object.setPrototypeOf(
  Results.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object,
);

/** A finished iterator has no state left to change, so one serves every search with no match. */
export const NO_RESULTS: IterableIterator<Match> = new Results(
  undefined,
  "",
  undefined,
  NO_WORDS,
  0,
  0,
);

/** With `groups`, the results are its captures. */
export function resultsOf(cursor: Cursor<Searchable>, groups?: Groups): IterableIterator<Match> {
  return new Results(groups, cursor.source, cursor, NO_WORDS, 0, 0);
}

/**
 * The results of a call stay in Wasm only until the next. Those of a short search move to a shared
 * slab, since a typed array of their own would cost more than the search.
 */
const slab = {
  words: new Int32Array(0),
  used: 0,

  /** Copies `count` words, and returns where in `words` they now are. */
  take(from: Int32Array, first: number, count: number): number {
    const SLAB_WORDS = 4096;
    const MAX_LOOPED = 20;
    if (this.used + count > this.words.length) {
      this.words = new Int32Array(Math.max(SLAB_WORDS, count));
      this.used = 0;
    }
    const { words, used } = this;
    if (count > MAX_LOOPED) words.set(from.subarray(first, first + count), used);
    else for (let index = 0; index < count; index++) words[used + index] = from[first + index];
    this.used = used + count;
    return used;
  },
};

/** For a search that has just left all of its results. */
export function lastResultsOf(source: Source, groups?: Groups): IterableIterator<Match> {
  const { words, results, resultWords } = lastResults();
  const at = slab.take(words, results, resultWords);
  return new Results(groups, source, undefined, slab.words, at, at + resultWords);
}

/** Most lines have one match, whose record then need not move to the slab first. */
export function onlyResult(only: Match): IterableIterator<Match> {
  const results = new Results(undefined, "", undefined, NO_WORDS, 0, 0);
  results.only = only;
  return results;
}
