/**
 * The searches of `RE2` in bytes. Those in strings are `LinearRegExp`'s.
 *
 * Bytes may change between two calls, so `exec` never reads ahead as it does in a string.
 */

import { Goal, Mode, NONE } from "../abi/index.js";
import type { Program } from "../binding/program.js";
import { NO_RESULTS, type Results } from "../binding/results.js";
import { searchShort } from "../binding/search.js";
import { SHORT_UNITS } from "../binding/window.js";
import { ALL, type Iteration } from "../core/iteration.js";
import { findGroup } from "../core/records.js";
import { nextBatch } from "../regexp/all-matches.js";
import { HAS_INDICES, STICKY } from "../regexp/flags.js";
import type { Pattern } from "../regexp/pattern.js";
import { byName, readIndices } from "../regexp/result.js";
import { iterationAt, recordWords } from "../regexp/scan.js";
import { copyOf } from "./buffers.js";
import { skip } from "./skip.js";

/** Reads the record at `at`. It returns `false` if no more are wanted. */
export type Visitor = (words: Int32Array, at: number) => unknown;

export function findFirst(pattern: Pattern, bytes: Uint8Array, start: number, goal: Goal): Results {
  if (start > bytes.length) return NO_RESULTS;
  const sticky = pattern.has(STICKY);
  const isShort = start === 0 && !sticky && bytes.length <= SHORT_UNITS;
  return (
    (isShort ? searchShort(pattern.program, bytes, goal, 1) : undefined) ??
    iterationFrom(pattern, bytes, start, sticky)?.advance(goal, 1) ??
    NO_RESULTS
  );
}

export function forEachMatch(
  pattern: Pattern,
  bytes: Uint8Array,
  sticky: boolean,
  goal: Goal,
  visit: Visitor,
): void {
  const isShort = !sticky && bytes.length <= SHORT_UNITS;
  const all = isShort ? searchShort(pattern.program, bytes, goal | Mode.Touching, ALL) : undefined;
  const iteration = all ? undefined : iterationFrom(pattern, bytes, 0, sticky);
  let batch = all ?? nextBatch(iteration, goal);
  for (; batch.count > 0; batch = nextBatch(iteration, goal)) {
    const { words, end } = batch;
    for (let at = batch.start; at < end; at += recordWords(goal, words, at))
      if (visit(words, at) === false) return;
  }
}

/** `undefined` if it would find nothing. */
function iterationFrom(
  pattern: Pattern,
  bytes: Uint8Array,
  start: number,
  sticky: boolean,
): Iteration<Program> | undefined {
  const first = sticky ? start : skip(pattern.program, bytes, start);
  return first < 0 ? undefined : iterationAt(pattern, bytes, first, sticky);
}

/** Every group of the record at `at`, the whole match included, as `read` makes it. */
export function readGroups<Value>(
  pattern: Pattern,
  bytes: Uint8Array,
  words: Int32Array,
  at: number,
  read: (bytes: Uint8Array, start: number, end: number) => Value,
): (Value | undefined)[] {
  const values: (Value | undefined)[] = [];
  for (let group = 0; group < pattern.groupCount; group++) {
    const slot = findGroup(words, at, group);
    values.push(slot === NONE ? undefined : read(bytes, words[slot], words[slot + 1]));
  }
  return values;
}

/** What `exec` returns. `input` is the caller's own object, which has these `bytes`. */
export function readByteResult(
  pattern: Pattern,
  input: unknown,
  bytes: Uint8Array,
  words: Int32Array,
  at: number,
): unknown[] {
  const result: unknown[] & Partial<Record<"index" | "input" | "groups" | "indices", unknown>> =
    readGroups(pattern, bytes, words, at, copyOf);
  result.index = words[at];
  result.input = input;
  result.groups = pattern.named.length > 0 ? byName(pattern, result) : undefined;
  if (pattern.has(HAS_INDICES)) result.indices = readIndices(pattern, words, at);
  return result;
}

/** The bytes of every match. */
export function bytesOfAll(pattern: Pattern, bytes: Uint8Array): Uint8Array[] | null {
  const matches: Uint8Array[] = [];
  forEachMatch(pattern, bytes, pattern.has(STICKY), Goal.Spans, (words, at) =>
    matches.push(copyOf(bytes, words[at], words[at + 1])),
  );
  return matches.length > 0 ? matches : null;
}

/** By the rules of `String.prototype.split`. */
export function splitBytes(
  pattern: Pattern,
  bytes: Uint8Array,
  limit: number,
): (Uint8Array | undefined)[] {
  const pieces: (Uint8Array | undefined)[] = [];
  let copied = 0;
  let hasRest = true as boolean;
  forEachMatch(pattern, bytes, false, pattern.goal, (words, at) => {
    // An empty input that matches has no pieces.
    hasRest = bytes.length > 0;
    if (words[at + 1] === copied || words[at] === bytes.length) return true;
    pieces.push(copyOf(bytes, copied, words[at]));
    for (let group = 1; group < pattern.groupCount; group++) {
      const slot = findGroup(words, at, group);
      pieces.push(slot === NONE ? undefined : copyOf(bytes, words[slot], words[slot + 1]));
    }
    copied = words[at + 1];
    return pieces.length < limit;
  });
  if (hasRest && pieces.length < limit) pieces.push(copyOf(bytes, copied, bytes.length));
  if (pieces.length > limit) pieces.length = limit;
  return pieces;
}
