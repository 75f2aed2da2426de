/** The layout of the records that a search leaves, and the `Match` that one stands for. */

import type { Source } from "../binding/encode.js";
import type { Match } from "./types.js";

/** Every record begins with start, end and pattern. */
export const MATCH_WORDS = 3;
/** A record of captures goes on with the first slot that is set, a count, and that many slots. */
export const FIRST_SLOT = 3;
export const SLOT_COUNT = 4;
export const SLOTS = 5;

export function slice(source: Source, start: number, end: number): Source {
  return typeof source === "string" ? source.slice(start, end) : source.subarray(start, end);
}

/** `base` is what to add to the offsets in `words`. */
export function readMatch(source: Source, words: Int32Array, at: number, base: number): Match {
  const start = base + words[at];
  const end = base + words[at + 1];
  return { start, end, value: slice(source, start, end), patternIndex: words[at + 2] };
}

export function capturesWords(words: Int32Array, at: number): number {
  return SLOTS + words[at + SLOT_COUNT];
}
