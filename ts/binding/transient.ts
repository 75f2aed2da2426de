/** The one object in which short searches give their results, so that they allocate nothing. */

import { Utf16Limit } from "../abi/index.js";
import { copyResults, type Request, type Results } from "./results.js";

export const transientWords = new Int32Array(Utf16Limit.Words);
/** Its reader must be done with it before the next search, or make it `lasting`. */
export const transient = { count: 0, words: transientWords, start: 0, end: 0 };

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
}
