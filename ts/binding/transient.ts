/** The one object in which short searches give their results, so that they allocate nothing. */

import { CaptureRecord, Goal, MatchRecord, Mode } from "../abi/index.js";
import { copyResults, MAX_LOOPED, type Request, type Results } from "./results.js";

export const TRANSIENT_WORDS = 2048;
export const transientWords = /* @__PURE__ */ new Int32Array(TRANSIENT_WORDS);
/** Its reader must be done with it before the next search, or make it `lasting`. */
export const transient = { count: 0, words: transientWords, start: 0, end: 0 };

/** As `copyResults`, but into `transient` if they fit. */
export function transientResults(
  count: number,
  from: Int32Array,
  first: number,
  length: number,
): Results {
  if (length > MAX_LOOPED) return copyResults(count, from, first, length);
  let index = length & 1;
  transientWords[0] = from[first];
  // Two at a time, since V8 checks both arrays once in each round.
  for (; index < length; index += 2) {
    transientWords[index] = from[(first + index) | 0];
    transientWords[(index + 1) | 0] = from[(first + index + 1) | 0];
  }
  transient.count = count;
  transient.end = length;
  return transient;
}

/** Results that the next search does not overwrite. */
export function lasting(results: Results): Results {
  return results === transient
    ? copyResults(transient.count, transientWords, 0, transient.end)
    : results;
}

/** A program's quickest way to search a string, for a search that reads little of it. */
export interface ShortSearches {
  /** Up to `limit` results from `start` on, or `undefined` if the other engines must find them. They may be `transient`. */
  search(text: string, start: number, request: Request, limit: number): Results | undefined;
  /** The match that begins at `at`, as `transient` with its record at `record`. It takes no more than the walker's `stepsLeft`. */
  findAt(text: string, at: number, request: Request, record: number): Results | undefined;
  /** Called when the program's caches in Wasm are freed. */
  forget?(): void;
}

/** The length of each record that answers a request, without its slots. */
export function recordWords(request: Request): number {
  const goal = request & Mode.Goal;
  if (goal === (Goal.Captures as Request)) return CaptureRecord.Words;
  if (goal !== (Goal.Spans as Request)) return 0;
  return request & Mode.WithPattern ? MatchRecord.Words : MatchRecord.Pattern;
}
