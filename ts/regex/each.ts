/**
 * Finds every pattern's own matches, for `findEach` and `capturesEach`.
 *
 * One search of the set tells which patterns match at all. Each of those is then compiled and searched
 * alone, and their records are merged.
 */

import { Goal, MatchRecord } from "../abi/index.js";
import { checkTime, withinTimeLimit } from "../binding/clock.js";
import type { Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { copyResults, NO_RESULTS, type Request, type Results } from "../binding/results.js";
import { lasting } from "../binding/transient.js";
import { EngineDispatch } from "../core/engine-dispatch.js";
import type { Batches, Searches } from "../core/iterate.js";
import { ALL } from "../core/iteration.js";
import { captureWords } from "../core/records.js";
import type { SearchOptions } from "../core/types.js";

/** With fewer matches to a batch, a pattern's search would cost more to start than to run. */
const MIN_BATCH = 64;
const FIRST_WORDS = 1024;

/** Where records are put in order. A longer batch gets an array of its own. */
const scratch = new Int32Array(FIRST_WORDS);

export class EachDispatch implements Searches {
  readonly program: Program;
  readonly #set: EngineDispatch;
  /** The patterns that have matched so far. */
  readonly #alone = new Map<number, EngineDispatch>();

  constructor(set: EngineDispatch) {
    this.program = set.program;
    this.#set = set;
  }

  /** The programs of the single patterns. */
  get programs(): Program[] {
    return Array.from(this.#alone.values(), ({ program }) => program);
  }

  sourceOf(input: unknown): Source {
    return this.#set.sourceOf(input);
  }

  mayChange(input: unknown): boolean {
    return this.#set.mayChange(input);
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
    const patterns = this.#set.searchShort(input, at, Goal.Patterns, 1);
    if (patterns === undefined || patterns.count === 0) return patterns;
    const streams: Stream[] = [];
    for (const pattern of indicesIn(patterns)) {
      const results = this.#dispatchOf(pattern).searchShort(input, at, request, ALL);
      if (results === undefined) return undefined;
      streams.push(new Stream(pattern, lasting(results), undefined));
    }
    return merge(streams, request, ALL);
  }

  iteration(input: unknown, at: SearchOptions | undefined): Batches {
    const [set, bounds] = [this.#set.iteration(input, at), at && { ...at }];
    let streams: Stream[] | undefined;
    return {
      source: set.source,
      advance: (request, limit) =>
        withinTimeLimit(this.program, () => {
          streams ??= indicesIn(set.advance(Goal.Patterns, 1)).map((pattern) => {
            const iteration = this.#dispatchOf(pattern).iteration(input, bounds);
            iteration.timeEachStep?.();
            return new Stream(pattern, NO_RESULTS, iteration);
          });
          return merge(streams, request, limit);
        }),
    };
  }

  #dispatchOf(pattern: number): EngineDispatch {
    let alone = this.#alone.get(pattern);
    if (alone === undefined) {
      checkTime();
      alone = new EngineDispatch(this.program.alone(pattern), this.#set.takesStrings);
      this.#alone.set(pattern, alone);
    }
    return alone;
  }
}

/** The patterns that a search for `Goal.Patterns` found. */
export function indicesIn({ words, start, end }: Results): number[] {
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
    [this.words, this.at, this.end] = [words, start, end];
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
      for (let index = 0; index < length; index++) merged[used + index] = words[at + index];
      // A `CaptureRecord` begins as a `MatchRecord` does.
      merged[used + MatchRecord.Pattern] |= stream.pattern;
      used += length;
      count++;
      stream.at += length;
      continue;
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
  for (let parent = 0, child = 1; child < heap.length; parent = child, child = 2 * child + 1) {
    if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
    const stream = heap[parent];
    if (stream.precedes(heap[child])) return;
    heap[parent] = heap[child];
    heap[child] = stream;
  }
}
