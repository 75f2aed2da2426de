/** What the search of one block reports: flat records, as crate/src/wasm/lines.rs writes them. */

/** The words of a record. */
export const KIND = 0;
/** What to add to the batch's `firstLine`. */
export const LINE_INDEX = 1;
/** More than one only for a match across lines. */
export const LINE_COUNT = 2;
/** Offsets into the batch's bytes. The line's terminator lies within them. For NUL, its own offset. */
export const START = 3;
export const END = 4;
export const SPAN_COUNT = 5;
/** The start and end of each span in turn, counted from the line's start. */
export const SPANS = 6;

/** The kinds. */
export const MATCH = 0;
export const CONTEXT = 1;
export const BREAK = 2;
export const BINARY = 3;

export interface Batch {
  /** As they were read: under `binary: "convert"`, a line may end in NUL for its terminator. */
  bytes: Uint8Array;
  words: Int32Array;
  /** How many of the words hold records. */
  length: number;
  /** The number of the line that the bytes begin with, and its offset in the source. */
  firstLine: number;
  firstOffset: number;
}

export function nextRecord(words: ArrayLike<number>, at: number): number {
  return at + SPANS + 2 * words[at + SPAN_COUNT];
}

/** The reported lines alone, one after another, each with the terminator that it was searched with. */
export function copyLines({ bytes, words, length }: Batch, converted?: number): Uint8Array {
  const MAX_LOOPED = 24;
  let size = 0;
  for (let at = 0; at < length; at = nextRecord(words, at))
    size += words[at + END] - words[at + START];
  const lines = new Uint8Array(size);
  for (let at = 0, filled = 0; at < length;) {
    const start = words[at + START];
    let end = start;
    // Lines that follow each other go in one copy.
    for (; at < length && words[at + START] === end; at = nextRecord(words, at))
      end = words[at + END];
    if (end - start > MAX_LOOPED) lines.set(bytes.subarray(start, end), filled);
    else for (let from = start; from < end; from++) lines[filled + from - start] = bytes[from];
    filled += end - start;
  }
  if (converted !== undefined) {
    for (let at = lines.indexOf(0); at >= 0; at = lines.indexOf(0, at + 1)) lines[at] = converted;
  }
  return lines;
}
