/**
 * Lazy iterators over matches, which fetch them from Wasm in batches.
 *
 * Every search gives an iterator of the same class, whatever its input, so that V8 can inline a
 * caller's loop.
 */

import { Goal, MatchRecord } from "../abi/index.js";
import type { Source } from "../binding/encode.js";
import { NO_RESULTS, type Results } from "../binding/results.js";
import { tooLarge } from "../errors.js";
import { checkBounds } from "./bounds.js";
import type { Dispatch } from "./dispatch.js";
import { ALL, MAX_INPUT_UNITS, type Iteration } from "./iteration.js";
import { captureWords, MATCHES, readMatch } from "./records.js";
import { Snapshot } from "./snapshot.js";
import type { Match, SearchOptions } from "./types.js";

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
  read(source: Source | Snapshot, words: Int32Array, at: number, origin: number): Match;
}

/** What an iterator needs of an `Iteration`. */
export type Batches = Pick<Iteration, "source" | "advance" | "timeEachStep">;

/** What it needs of a `Dispatch`. */
export interface Searches extends Pick<
  Dispatch,
  "program" | "sourceOf" | "mayChange" | "searchShort"
> {
  iteration(input: unknown, at: SearchOptions | undefined): Batches;
}

/** Every match in `input` or, with `reader`, its captures. */
export function iterate(
  dispatch: Searches,
  input: unknown,
  at: SearchOptions | undefined,
  reader: CapturesReader | undefined,
): IterableIterator<Match> {
  const results = dispatch.searchShort(
    input,
    at,
    reader === undefined ? MATCHES : Goal.Captures,
    ALL,
  );
  if (results?.count === 0) return NO_MATCHES;
  const source = dispatch.sourceOf(input);
  if (results?.count === 1 && typeof source === "string") {
    // The next search may overwrite its record.
    const { words, start } = results;
    const only = reader?.read(source, words, start, 0) ?? readMatch(source, words, start, 0);
    return new MatchIterator(reader, source, undefined, NO_RESULTS, only);
  }
  const bytes = dispatch.mayChange(input) ? (source as Uint8Array) : undefined;
  if (results !== undefined) {
    const kept = bytes === undefined ? source : new Snapshot(bytes, 0, bytes.length);
    return new MatchIterator(reader, kept, undefined, results);
  }
  if (bytes !== undefined) return iterateOverCopy(dispatch, bytes, at, reader);
  return new MatchIterator(reader, source, dispatch.iteration(input, at), NO_RESULTS);
}

/** It copies only what the search can read, so that bounds in a huge input stay cheap. */
function iterateOverCopy(
  dispatch: Searches,
  bytes: Uint8Array,
  at: SearchOptions | undefined,
  reader: CapturesReader | undefined,
): IterableIterator<Match> {
  if (bytes.length > MAX_INPUT_UNITS) throw tooLarge();
  const { start, end, anchored } = checkBounds(at, bytes);
  const context = dispatch.program.looksFar ? bytes.length : CONTEXT_BYTES;
  const from = Math.max(0, start - context);
  const snapshot = new Snapshot(bytes, from, Math.min(bytes.length, end + context));
  const iteration = dispatch.iteration(snapshot.copy, {
    start: start - from,
    end: end - from,
    anchored,
  });
  return new MatchIterator(reader, snapshot, iteration, NO_RESULTS);
}

class MatchIterator implements IterableIterator<Match> {
  /** Absent for matches without their groups. */
  readonly #reader: CapturesReader | undefined;
  readonly #source: Source | Snapshot;
  /** Absent if `#words` has all the results. */
  readonly #iteration: Batches | undefined;
  #words: Int32Array;
  #at: number;
  #end: number;
  /** How many matches were last fetched at once. */
  #batch = 0;
  /** It comes before those in `#words`. */
  #first: Match | undefined;

  /** It only stores, so that V8 inlines it. */
  constructor(
    reader: CapturesReader | undefined,
    source: Source | Snapshot,
    iteration: Batches | undefined,
    { words, start, end }: Results,
    first?: Match,
  ) {
    this.#reader = reader;
    this.#source = source;
    this.#iteration = iteration;
    this.#words = words;
    this.#at = start;
    this.#end = end;
    this.#first = first;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Match, undefined> {
    let value = this.#first;
    if (value !== undefined) this.#first = undefined;
    else if (
      this.#at < this.#end ||
      (this.#iteration !== undefined && this.#refill(this.#iteration))
    ) {
      const reader = this.#reader;
      const source = this.#source;
      const words = this.#words;
      const at = this.#at;
      // The offsets in `words` count from the start of a snapshot.
      const origin = typeof source !== "string" && source instanceof Snapshot ? source.offset : 0;
      if (reader !== undefined) value = reader.read(source, words, at, origin);
      else if (typeof source === "string" || !(source instanceof Snapshot))
        value = readMatch(source, words, at, origin);
      else
        value = readMatch(
          source.sourceFor(origin + words[at], origin + words[at + 1]),
          words,
          at,
          origin,
        );
      this.#at += reader === undefined ? MatchRecord.Words : captureWords(words, at);
    }
    // One place that makes the result lets the compiler do without the object.
    return { done: value === undefined, value } as IteratorResult<Match, undefined>;
  }

  /**
   * Batches grow, so that taking one match costs little and taking all costs few calls. They grow
   * with the input too: if other searches push the input out of Wasm between batches, it is then
   * copied in again only a bounded number of times.
   */
  #refill(iteration: Batches): boolean {
    if (this.#batch === 0) iteration.timeEachStep?.();
    const firstBatch = iteration.source.length > EAGER_UNITS ? 1 : GROWTH * GROWTH;
    const fitting = Math.ceil(
      MAX_WORDS / (MatchRecord.Words + 2 * (this.#reader?.mostGroups ?? 0)),
    );
    this.#batch = Math.min(
      this.#batch === 0 ? firstBatch : this.#batch * GROWTH,
      fitting,
      Math.max(USUAL_BATCH, iteration.source.length >> 6),
    );
    const { count, words, start, end } = iteration.advance(
      this.#reader === undefined ? MATCHES : Goal.Captures,
      this.#batch,
    );
    this.#words = words;
    this.#at = start;
    this.#end = end;
    return count > 0;
  }
}

// Where the runtime has iterator helpers, such as `map` and `toArray`, these iterators do too.
Object.setPrototypeOf(
  MatchIterator.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object,
);
Object.defineProperty(MatchIterator.prototype, Symbol.toStringTag, { value: "Match Iterator" });

/** A finished iterator has no state left to change, so one serves every search with no match. */
const NO_MATCHES = new MatchIterator(undefined, "", undefined, NO_RESULTS);
