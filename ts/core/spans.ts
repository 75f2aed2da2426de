/** Counts matches, or collects their starts and ends into one array. */

import { Goal } from "../abi/index.js";
import type { Results } from "../binding/results.js";
import { concatenate } from "./bytes.js";
import { ALL, type Iteration } from "./iteration.js";
import { tooManyResults } from "./result-limit.js";

const SPANS_AT_ONCE = 1 << 16;

export function countOf(iteration: Iteration): number {
  let total = 0;
  while (!iteration.isDone) total += iteration.advance(Goal.Ends, ALL).count;
  return total;
}

export function spansOf(iteration: Iteration, resultLimit: number): Uint32Array {
  const batches: Uint32Array[] = [];
  for (
    let results, total = 0;
    (results = iteration.advance(Goal.Spans, SPANS_AT_ONCE)).count > 0;
  ) {
    if ((total += results.count) > resultLimit) throw tooManyResults(resultLimit);
    batches.push(spansIn(results));
  }
  return batches.length === 1 ? batches[0] : concatenate(batches, Uint32Array);
}

export function spansIn({ words, start, end }: Results): Uint32Array {
  // Results that fill their array share it with no others.
  if (end > 0 && end - start === words.length) return new Uint32Array(words.buffer);
  const spans = new Uint32Array(end - start);
  for (let index = 0; index < spans.length; index++) spans[index] = words[start + index];
  return spans;
}
