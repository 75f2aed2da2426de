/** Searches a block of lines in Wasm. Nothing stays there, so searches may take turns or be dropped. */

import { Form, LineState, NULL, Reply, variant, type LineStatus } from "../abi/index.js";
import { appendBytes } from "./encode.js";
import { discardIfBloated, instance, whenDiscarded } from "./instance.js";
import type { Program } from "./program.js";

/** The memory that a greater block or list of results takes is given back at once. */
const MAX_KEPT_BYTES = 8 << 20;

let text = NULL;
whenDiscarded(() => (text = NULL));

export interface Records {
  /** `LineRecord`s. */
  words: Int32Array;
  /** How many of the words are in use. */
  length: number;
}

/** Updates `state`, which is a `LineState`, and fills `records`. */
export function searchLines(
  program: Program,
  block: Uint8Array,
  isString: boolean,
  state: Int32Array,
  records: Records,
): LineStatus {
  const address = program.load();
  const wasm = instance();
  if (text === NULL) text = wasm.newText();
  wasm.exports.textClear(text, isString ? Form.String : Form.Bytes);
  appendBytes(wasm, text, block);
  const inbox = wasm.inbox(LineState.Words) / 4;
  wasm.words.set(state, inbox);
  const status = wasm.call((exports) => exports.searchLines(address, text));
  program.afterSearch(wasm);
  const { words, resultsAt } = wasm;
  const length = wasm.reply(Reply.ResultWords);
  for (let index = 0; index < state.length; index++) state[index] = words[inbox + index];
  if (length > records.words.length) records.words = new Int32Array(length * 1.25);
  if (length > 0) records.words.set(words.subarray(resultsAt, resultsAt + length));
  records.length = length;
  if (block.length + 4 * length > MAX_KEPT_BYTES) {
    wasm.exports.textFree(text);
    wasm.exports.resultsFree();
    text = NULL;
    discardIfBloated();
  }
  return variant(status);
}

/** What ripgrep asks of a pattern. It sees lines if a match may hold a terminator, or has an anchor. */
export function lineTraits(program: Program): { spellsNul: boolean; seesLines: boolean } {
  const address = program.load();
  const { exports } = instance();
  return {
    spellsNul: exports.programSpellsNul(address) !== 0,
    seesLines: exports.programSeesLines(address) !== 0,
  };
}
