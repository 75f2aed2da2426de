/** Searches a block of lines in Wasm. Nothing stays there, so searches may take turns or be dropped. */

import { BYTES, reserve, STRING } from "./encode.js";
import { abandon, discardIfBloated, instance, whenDiscarded } from "./instance.js";
import type { Program } from "./program.js";

/** The words that go in and come back, as in crate/src/wasm/lines.rs. */
export const FLAGS = 0;
export const TERMINATOR = 1;
export const BEFORE = 2;
export const AFTER = 3;
export const BINARY_MODE = 4;
export const LINE_LIMIT = 5;
export const KEPT = 6;
export const MATCHES_LEFT = 7;
export const AFTER_LEFT = 8;
export const END = 11;
export const LINES_PASSED = 12;
export const MATCHED_LINES = 13;
export const STATE_WORDS = 14;

export const INVERT = 1;
export const WANTS_LINES = 1 << 1;
export const WANTS_SPANS = 1 << 2;
export const WANTS_NUMBERS = 1 << 3;
export const REPORTS_TAIL = 1 << 4;

export const NEEDS_MORE = 0;
export const FINISHED = 1;
export const LINE_TOO_LONG = 2;
export const OUT_OF_STEPS = 3;

/** The memory that a greater block or list of results takes is given back at once. */
const MAX_KEPT_BYTES = 8 << 20;

let text = 0;
whenDiscarded(() => (text = 0));

export interface Records {
  words: Int32Array;
  /** How many of the words are in use. */
  length: number;
}

/** Updates `state`, fills `records`, and returns the status. */
export function searchLines(
  program: Program,
  block: Uint8Array,
  isString: boolean,
  state: Int32Array,
  records: Records,
): number {
  const address = program.load();
  const wasm = instance();
  text ||= wasm.exports.textNew();
  wasm.exports.textClear(text, isString ? STRING : BYTES);
  const room = reserve(wasm, text, block.length);
  wasm.bytes.set(block, room);
  wasm.exports.textCommit(text, block.length, block.length);
  const inbox = wasm.inbox(STATE_WORDS) / 4;
  for (let index = 0; index < END; index++) wasm.words[inbox + index] = state[index];
  let status: number;
  try {
    status = wasm.exports.searchLines(address, text);
  } catch (error) {
    throw abandon(error);
  }
  program.afterSearch(wasm);
  const { words, results, resultWords } = wasm;
  for (let index = KEPT; index < STATE_WORDS; index++) state[index] = words[inbox + index];
  if (resultWords > records.words.length) records.words = new Int32Array(resultWords * 1.25);
  if (resultWords > 0) records.words.set(words.subarray(results, results + resultWords));
  records.length = resultWords;
  if (block.length + 4 * resultWords > MAX_KEPT_BYTES) {
    wasm.exports.textFree(text);
    wasm.exports.resultsFree();
    text = 0;
    discardIfBloated();
  }
  return status;
}

/** What ripgrep asks of a pattern. It sees lines if a match may hold a terminator, or has an anchor. */
export function lineTraits(program: Program): { spellsNul: boolean; seesLines: boolean } {
  const address = program.load();
  const bits = instance().exports.lineTraits(address);
  return { spellsNul: (bits & 1) !== 0, seesLines: (bits & 2) !== 0 };
}
