/**
 * Takes each pattern of a set on its own, for `matches`, `findEach` and `capturesEach`.
 *
 * One search of the set tells which patterns match at all. Each of those is then compiled and searched
 * alone, and their records are merged. But that first search copies all of a long text, and gains only where
 * patterns are absent. So it is left out while the texts show that it would gain little, and for very few patterns on a short text.
 */

import { Goal, MatchRecord } from "../abi/index.js";
import { checkTime, withinTimeLimit } from "../binding/clock.js";
import type { Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { copyResults, NO_RESULTS, type Request, type Results } from "../binding/results.js";
import { lasting } from "../binding/transient.js";
import { SHORT_UNITS } from "../binding/window.js";
import { EngineDispatch } from "../core/engine-dispatch.js";
import type { Batches, Searches } from "../core/iterate.js";
import { ALL } from "../core/iteration.js";
import { captureWords } from "../core/records.js";
import type { SearchOptions } from "../core/types.js";
import { asPattern } from "./few.js";

/** With fewer matches to a batch, a pattern's search would cost more to start than to run. */
const MIN_BATCH = 64;
const FIRST_WORDS = 1 << 14;
/** For up to this many patterns, one search pays only if none of them matches. */
const FEW_PATTERNS = 8;
/** Of more, it pays while less than this share must then be searched again for their matches. */
const SHARE_SEARCHED_TWICE = 0.5;
/** Starting a search costs as much as the set's takes for this many units. */
const UNITS_PER_TURN = 24;
/** On a short text, this many patterns in turn take no longer than the set's one call into Wasm. */
const VERY_FEW_PATTERNS = 4;
/** What counts as short for that. */
const VERY_FEW_UNITS = 256;
/** The set's search has tables of its own to build, so one text does not change the way. */
const TEXTS_REMEMBERED = 4;

/** Where records are put in order. A longer batch gets an array of its own. */
const scratch = new Int32Array(FIRST_WORDS);

export class EachDispatch implements Searches {
  readonly program: Program;
  readonly #set: EngineDispatch;
  /** The patterns that have matched so far. */
  readonly #alone: (EngineDispatch | undefined)[] = [];
  /** Rises with each text on which the set's search would gain little, and falls with any other. */
  #leaning: number;
  #indices: number[] | undefined;

  constructor(set: EngineDispatch) {
    this.program = set.program;
    this.#set = set;
    const { length } = this.program.patterns;
    this.#leaning = length <= FEW_PATTERNS ? TEXTS_REMEMBERED : 0;
  }

  /** The programs of the single patterns. */
  get programs(): Program[] {
    return this.#alone.flatMap((alone) => alone?.program ?? []);
  }

  sourceOf(input: unknown): Source {
    return this.#set.sourceOf(input);
  }

  mayChange(input: unknown): boolean {
    return this.#set.mayChange(input);
  }

  /** The patterns that have a match. */
  matching(input: unknown, at: SearchOptions | undefined): number[] {
    const patterns = this.#takesTurns(this.sourceOf(input))
      ? withinTimeLimit(this.program, () => this.#matchingInTurn(input, at))
      : indicesIn(this.#set.first(input, at, Goal.Patterns));
    this.#noteMatching(patterns.length, 1);
    return patterns;
  }

  #matchingInTurn(input: unknown, at: SearchOptions | undefined): number[] {
    const patterns: number[] = [];
    for (let pattern = 0; pattern < this.program.patterns.length; pattern++)
      if (this.#dispatchOf(pattern).first(input, at, Goal.Exists).count > 0) patterns.push(pattern);
    return patterns;
  }

  searchShort(
    input: unknown,
    at: SearchOptions | undefined,
    request: Request,
  ): Results | undefined {
    return withinTimeLimit(this.program, () => this.#searchShort(input, at, request));
  }

  #searchShort(
    input: unknown,
    at: SearchOptions | undefined,
    request: Request,
  ): Results | undefined {
    let patterns: number[];
    if (this.#takesTurns(this.sourceOf(input))) patterns = this.#all();
    else {
      const matching = this.#set.searchShort(input, at, Goal.Patterns, 1);
      if (matching === undefined) return undefined;
      patterns = indicesIn(matching);
    }
    // Most short texts have the matches of one pattern at most, which need no merging.
    let first = NO_RESULTS;
    let firstPattern = 0;
    let streams: Stream[] | undefined;
    for (let index = 0; index < patterns.length; index++) {
      const pattern = patterns[index];
      const results = this.#dispatchOf(pattern).searchShort(input, at, request, ALL);
      if (results === undefined) return undefined;
      if (results.count === 0) continue;
      if (first === NO_RESULTS) {
        first = lasting(results);
        firstPattern = pattern;
      } else {
        streams ??= [new Stream(firstPattern, first, undefined)];
        streams.push(new Stream(pattern, lasting(results), undefined));
      }
    }
    this.#noteMatching(streams?.length ?? Math.min(first.count, 1), SHARE_SEARCHED_TWICE);
    return streams ? merge(streams, request, ALL) : asPattern(firstPattern, first, request);
  }

  iteration(input: unknown, at: SearchOptions | undefined): Batches {
    const [set, bounds] = [this.#set.iteration(input, at), at && { ...at }];
    let streams: Stream[] | undefined;
    let isFirstStep = true;
    return {
      source: set.source,
      advance: (request, limit) =>
        withinTimeLimit(this.program, () => {
          streams ??= this.#streamsOf(this.#candidates(set), input, bounds);
          const results = merge(streams, request, limit);
          // The first step leaves only the streams that have a match.
          if (isFirstStep) this.#noteMatching(streams.length, SHARE_SEARCHED_TWICE);
          isFirstStep = false;
          return results;
        }),
    };
  }

  /** An array from `map` changes its kind once V8 optimises that, which would deoptimise `merge`. */
  #streamsOf(patterns: number[], input: unknown, at: SearchOptions | undefined): Stream[] {
    const streams: Stream[] = [];
    for (const pattern of patterns) {
      const iteration = this.#dispatchOf(pattern).iteration(input, at);
      iteration.timeEachStep?.();
      streams.push(new Stream(pattern, NO_RESULTS, iteration));
    }
    return streams;
  }

  /** The patterns that may match in the text of `set`. */
  #candidates(set: Batches): number[] {
    return this.#takesTurns(set.source) ? this.#all() : indicesIn(set.advance(Goal.Patterns, 1));
  }

  #takesTurns({ length }: Source): boolean {
    const count = this.program.patterns.length;
    if (count === 0 || !this.program.isSmall) return false;
    if (count <= VERY_FEW_PATTERNS && length <= VERY_FEW_UNITS) return true;
    return this.#leaning > 0 && length > Math.min(SHORT_UNITS, UNITS_PER_TURN * count);
  }

  #all(): number[] {
    return (this.#indices ??= this.program.patterns.map((_, index) => index));
  }

  /** Of many patterns, fewer than `share` must match for the set's search to pay. */
  #noteMatching(count: number, share: number): void {
    const { length } = this.program.patterns;
    const gainsLittle = length <= FEW_PATTERNS ? count > 0 : count >= share * length;
    const leaning = this.#leaning + (gainsLittle ? 1 : -1);
    if (Math.abs(leaning) <= TEXTS_REMEMBERED) this.#leaning = leaning;
  }

  #dispatchOf(pattern: number): EngineDispatch {
    let alone = this.#alone[pattern];
    if (alone === undefined) {
      checkTime();
      alone = new EngineDispatch(this.program.alone(pattern), this.#set.takesStrings);
      this.#alone[pattern] = alone;
    }
    return alone;
  }
}

/** The patterns that a search for `Goal.Patterns` found. */
function indicesIn({ words, start, end }: Results): number[] {
  const indices: number[] = [];
  for (let index = start; index < end; index++) indices.push(words[index]);
  return indices;
}

/** The records of one pattern that are yet to be merged. */
class Stream {
  readonly pattern: number;
  /** Absent if `words` has all of them. */
  readonly rest: Batches | undefined;
  words = NO_RESULTS.words;
  at = 0;
  end = 0;
  /** No match that is left begins before this. The one at `at` begins just here, once it is looked at. */
  start = -1;

  constructor(pattern: number, first: Results, rest: Batches | undefined) {
    this.pattern = pattern;
    this.rest = rest;
    this.take(first);
  }

  take({ words, start, end }: Results): void {
    this.words = words;
    this.at = start;
    this.end = end;
  }

  precedes(other: Stream): boolean {
    return this.start < other.start || (this.start === other.start && this.pattern < other.pattern);
  }
}

/** Takes up to `limit` records from a heap of streams. Only at the end are there none. */
function merge(heap: Stream[], request: Request, limit: number): Results {
  const hasGroups = request === (Goal.Captures as Request);
  let [merged, used, count] = [scratch, 0, 0];
  while (count < limit && heap.length > 0) {
    const stream = heap[0];
    const { words, at } = stream;
    if (at === stream.end) {
      // A search may throw, and the matches before that must not be lost.
      if (count > 0 && stream.rest !== undefined) break;
      stream.take(stream.rest?.advance(request, Math.max(limit, MIN_BATCH)) ?? NO_RESULTS);
      if (stream.at < stream.end) continue;
      heap[0] = heap[heap.length - 1];
      heap.pop();
    } else if (stream.start === words[at + MatchRecord.Start]) {
      const length = hasGroups ? captureWords(words, at) : MatchRecord.Words;
      if (used + length > merged.length) merged = grown(merged, used + length);
      // A `CaptureRecord` begins as a `MatchRecord` does.
      merged[used + MatchRecord.Start] = stream.start;
      merged[used + MatchRecord.End] = words[at + MatchRecord.End];
      merged[used + MatchRecord.Pattern] = words[at + MatchRecord.Pattern] | stream.pattern;
      for (let word: number = MatchRecord.Words; word < length; word++)
        merged[used + word] = words[at + word];
      used += length;
      count++;
      stream.at += length;
      if (stream.at === stream.end) continue;
      stream.start = words[stream.at + MatchRecord.Start];
    } else {
      stream.start = words[at + MatchRecord.Start];
    }
    siftDown(heap);
  }
  return merged === scratch
    ? copyResults(count, merged, 0, used)
    : { count, words: merged, start: 0, end: used };
}

function grown(words: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * length);
  larger.set(words);
  return larger;
}

/** Moves the first stream of a heap down to its place. */
function siftDown(heap: Stream[]): void {
  const { length } = heap;
  if (length < 2) return;
  const stream = heap[0];
  let parent = 0;
  for (let child = 1; child < length; parent = child, child = 2 * child + 1) {
    if (child + 1 < length && heap[child + 1].precedes(heap[child])) child++;
    if (stream.precedes(heap[child])) break;
    heap[parent] = heap[child];
  }
  if (parent > 0) heap[parent] = stream;
}
