/**
 * Lazy iterators over matches, which fetch them from Wasm in batches.
 *
 * Every search gives an iterator of the same class, whatever its input, so that V8 can inline a
 * caller's loop.
 */

import { tooLarge, type Source } from "../binding/encode.js";
import { CAPTURES, copyResults, lastResults, MATCHES, type Cursor } from "../binding/search.js";
import type { Searchable } from "../binding/searchable.js";
import { ALL, checkBounds, MAX_INPUT_UNITS } from "./bounds.js";
import { NEEDS_CURSOR, type Dispatch } from "./dispatch.js";
import { capturesWords, MATCH_WORDS, readMatch } from "./results.js";
import { Snapshot } from "./snapshot.js";
import type { Match, SearchOptions } from "./types.js";

const NO_WORDS: Int32Array = new Int32Array(0);
/** An input this short is searched quickly enough whether or not its matches are wanted. */
const EAGER_UNITS = 4096;
const GROWTH = 8;
const USUAL_BATCH = 4096;
/** A batch of captures takes at most about this many words. */
const MAX_WORDS = 1 << 24;
/** A program that does not look far reads fewer bytes than this outside its bounds. */
const CONTEXT_BYTES = 64;

/** How to read captures. The caller brings the code, which keeps it out of the runtime. */
export interface CapturesReader {
  /** The groups of the pattern that has most. */
  readonly mostGroups: number;
  read(source: Source | Snapshot, words: Int32Array, at: number, base: number): Match;
}

/** Every match in `input` or, with `reader`, its captures. */
export function iterate(
  dispatch: Dispatch,
  input: unknown,
  at: SearchOptions | undefined,
  reader: CapturesReader | undefined,
): IterableIterator<Match> {
  const count = dispatch.searchShort(input, at, reader === undefined ? MATCHES : CAPTURES, ALL);
  if (count === 0) return NO_RESULTS;
  const source = dispatch.sourceOf(input);
  const bytes = dispatch.mayChange(input) ? (source as Uint8Array) : undefined;
  if (count !== NEEDS_CURSOR) {
    const { words, results, resultWords } = lastResults();
    const first = slab.take(words, results, resultWords);
    const kept = bytes === undefined ? source : new Snapshot(bytes, 0, bytes.length);
    return new Results(reader, kept, undefined, slab.words, first, first + resultWords);
  }
  if (bytes !== undefined) return iterateOverCopy(dispatch, bytes, at, reader);
  return new Results(reader, source, dispatch.cursor(input, at), NO_WORDS, 0, 0);
}

/** It copies only what the search can read, so that bounds in a huge input stay cheap. */
function iterateOverCopy(
  dispatch: Dispatch,
  bytes: Uint8Array,
  at: SearchOptions = {},
  reader: CapturesReader | undefined,
): IterableIterator<Match> {
  if (bytes.length > MAX_INPUT_UNITS) throw tooLarge();
  const { start, end, anchored } = checkBounds(at, bytes.length);
  const context = dispatch.program.looksFar ? bytes.length : CONTEXT_BYTES;
  const from = Math.max(0, start - context);
  const snapshot = new Snapshot(bytes, from, Math.min(bytes.length, end + context));
  const cursor = dispatch.cursor(snapshot.copy, { start: start - from, end: end - from, anchored });
  return new Results(reader, snapshot, cursor, NO_WORDS, 0, 0);
}

class Results implements IterableIterator<Match> {
  /** Absent for matches without their groups. */
  readonly #reader: CapturesReader | undefined;
  readonly #source: Source | Snapshot;
  /** Absent if `#words` has all the results. */
  readonly #cursor: Cursor<Searchable> | undefined;
  #words: Int32Array;
  #at: number;
  #end: number;
  /** What to add to the offsets in `#words`. */
  #base = 0;
  #batch: number;

  constructor(
    reader: CapturesReader | undefined,
    source: Source | Snapshot,
    cursor: Cursor<Searchable> | undefined,
    words: Int32Array,
    at: number,
    end: number,
  ) {
    this.#reader = reader;
    this.#source = source;
    this.#cursor = cursor;
    this.#words = words;
    this.#at = at;
    this.#end = end;
    this.#batch = cursor !== undefined && cursor.source.length > EAGER_UNITS ? 1 : GROWTH * GROWTH;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Match, undefined> {
    let value;
    if (this.#at < this.#end || (this.#cursor !== undefined && this.#refill(this.#cursor))) {
      const reader = this.#reader;
      const source = this.#source;
      const words = this.#words;
      const at = this.#at;
      const base = this.#base;
      if (reader !== undefined) value = reader.read(source, words, at, base);
      else if (typeof source === "string" || !(source instanceof Snapshot))
        value = readMatch(source, words, at, base);
      else
        value = readMatch(
          source.sourceFor(base + words[at], base + words[at + 1]),
          words,
          at,
          base,
        );
      this.#at += reader === undefined ? MATCH_WORDS : capturesWords(words, at);
    }
    // One place that makes the result lets the compiler do without the object.
    return { done: value === undefined, value } as IteratorResult<Match, undefined>;
  }

  /**
   * Batches grow, so that taking one match costs little and taking all costs few calls. They grow
   * with the input too: if other searches push the input out of Wasm between batches, it is then
   * copied in again only a bounded number of times.
   */
  #refill(cursor: Cursor<Searchable>): boolean {
    const fitting = Math.ceil(MAX_WORDS / (MATCH_WORDS + 2 * (this.#reader?.mostGroups ?? 0)));
    const batch = Math.min(this.#batch, fitting, Math.max(USUAL_BATCH, cursor.source.length >> 6));
    const count = cursor.advance(this.#reader === undefined ? MATCHES : CAPTURES, batch);
    this.#words = count > 0 ? copyResults() : NO_WORDS;
    this.#at = 0;
    this.#end = this.#words.length;
    this.#base = cursor.base + (this.#source instanceof Snapshot ? this.#source.offset : 0);
    this.#batch = batch * GROWTH;
    return count > 0;
  }
}

// Where the runtime has iterator helpers, such as `map` and `toArray`, these iterators do too.
Object.setPrototypeOf(
  Results.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object,
);
Object.defineProperty(Results.prototype, Symbol.toStringTag, { value: "Match Iterator" });

/** A finished iterator has no state left to change, so one serves every search with no match. */
const NO_RESULTS = new Results(undefined, "", undefined, NO_WORDS, 0, 0);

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
