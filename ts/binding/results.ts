/** What a search found, as records of numbers in JavaScript's own memory. crate/wasm/abi has their layouts. */

/** What a search is asked: a `Goal`, with any flags of `Mode`. */
export type Request = number;

/** It may be kept while other searches run, unless it is `transient`. */
export interface Results {
  /** How many matches there are. Some goals give no records for them. */
  readonly count: number;
  /** The records lie from `start` up to `end`. Their offsets are those of the input. */
  readonly words: Int32Array;
  readonly start: number;
  readonly end: number;
}

const SLAB_WORDS = 4096;
/** More words than this get an array of their own. */
const MAX_IN_SLAB = 512;
/** Up to this many, a loop is quicker than making a view to copy from. */
export const MAX_LOOPED = 64;

/** Few results share a slab, since a typed array of their own would cost more than the search. */
let slab = new Int32Array(0);
let used = 0;

export const NO_RESULTS: Results = { count: 0, words: slab, start: 0, end: 0 };
/** There is a match, and nothing more is known of it. */
export const EXISTS: Results = { count: 1, words: slab, start: 0, end: 0 };

/** Copies `length` words that stand for `count` matches. */
export function copyResults(
  count: number,
  from: Int32Array,
  first: number,
  length: number,
): Results {
  if (length > MAX_IN_SLAB) {
    return { count, words: from.slice(first, first + length), start: 0, end: length };
  }
  if (used + length > slab.length) {
    slab = new Int32Array(SLAB_WORDS);
    used = 0;
  }
  const words = slab;
  const start = used;
  if (length > MAX_LOOPED) words.set(from.subarray(first, first + length), start);
  else for (let index = 0; index < length; index++) words[start + index] = from[first + index];
  used += length;
  return { count, words, start, end: used };
}
