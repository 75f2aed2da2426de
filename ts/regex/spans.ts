/** Collects the starts and ends of matches into one array. */

import { lastResults, SPANS, type Cursor } from "../binding/search.js";
import { concatenate } from "./bytes.js";

const SPANS_AT_ONCE = 1 << 16;
/** Up to this many offsets, a loop is quicker than making a view to copy from. */
const MAX_LOOPED = 64;

export function spansOf(cursor: Cursor): Uint32Array {
  const batches: Uint32Array[] = [];
  for (let count; (count = cursor.advance(SPANS, SPANS_AT_ONCE)) > 0;) {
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
