/** Counts matches, or collects their starts and ends into one array. */

import { COUNT, lastResults, SPANS, type Cursor } from "../binding/search.js";
import type { Searchable } from "../binding/searchable.js";
import { ALL } from "./bounds.js";
import { concatenate } from "./bytes.js";
import { tooManyResults } from "./result-limit.js";

const SPANS_AT_ONCE = 1 << 16;
/** Up to this many offsets, a loop is quicker than making a view to copy from. */
const MAX_LOOPED = 64;

export function countOf(cursor: Cursor<Searchable>): number {
  let total = 0;
  while (!cursor.isDone) total += cursor.advance(COUNT, ALL);
  return total;
}

export function spansOf(cursor: Cursor<Searchable>, resultLimit: number): Uint32Array {
  const batches: Uint32Array[] = [];
  for (let count, total = 0; (count = cursor.advance(SPANS, SPANS_AT_ONCE)) > 0;) {
    if ((total += count) > resultLimit) throw tooManyResults(resultLimit);
    batches.push(lastSpans(count, cursor.base));
  }
  return batches.length === 1 ? batches[0] : concatenate(batches, Uint32Array);
}

/** The `count` spans that the last search left. */
export function lastSpans(count: number, base: number): Uint32Array {
  const spans = new Uint32Array(2 * count);
  if (count === 0) return spans;
  const { words, results } = lastResults();
  if (base === 0 && spans.length > MAX_LOOPED)
    spans.set(words.subarray(results, results + spans.length));
  else
    for (let index = 0; index < spans.length; index++) spans[index] = base + words[results + index];
  return spans;
}
