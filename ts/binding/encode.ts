/** Copies strings and bytes into a text in Wasm. Strings become WTF-8. */

import { LimitError } from "../errors.js";
import type { Instance } from "./instance.js";

export type Source = string | Uint8Array;

/** How a text is held in Wasm. As code units, each half of a surrogate pair is a character. */
export const BYTES = 0;
export const STRING = 1;
export const CODE_UNITS = 2;

/** Small enough for both forms of a chunk to stay in the processor's cache. */
const CHUNK_UNITS = 16 << 10;
/** Below this, `encodeInto` is quicker everywhere. */
const MIN_UTF16_UNITS = 128;

export const encoder = new TextEncoder();

/**
 * Before version 25, Node encodes text beyond ASCII a unit at a time. There it is many times
 * quicker to copy the UTF-16, and transcode with vectors.
 */
const copiesUtf16 = hasSlowEncoder();

function hasSlowEncoder(): boolean {
  const versions = (globalThis.process as Partial<NodeJS.Process> | undefined)?.versions;
  return typeof Buffer === "function" && versions !== undefined && parseInt(versions.node) < 25;
}

export function tooLarge(): LimitError {
  return new LimitError(
    "the input is too large: one search can hold 1 GiB of UTF-8 at most, if there is memory for it",
    { kind: "input-too-large" },
  );
}

/** Appends `source` from `from` to `to`, or one unit further to keep a pair whole. Returns the end. */
export function append(
  wasm: Instance,
  text: number,
  source: Source,
  from: number,
  to: number,
): number {
  if (typeof source !== "string") {
    const room = reserve(wasm, text, to - from);
    wasm.bytes.set(to - from === source.length ? source : source.subarray(from, to), room);
    wasm.exports.textCommit(text, to - from, to - from);
    return to;
  }
  while (from < to) {
    let end = Math.min(to, from + CHUNK_UNITS);
    if (end < source.length && (source.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    appendChunk(wasm, text, source.slice(from, end));
    from = end;
  }
  wasm.refresh();
  return from;
}

/** The address of room for this many more bytes. */
export function reserve(wasm: Instance, text: number, bytes: number): number {
  const room = wasm.exports.textRoom(text, bytes) >>> 0;
  wasm.refresh();
  if (room === 0) throw tooLarge();
  return room;
}

function appendChunk(wasm: Instance, text: number, chunk: string): void {
  if (!copiesUtf16 || chunk.length < MIN_UTF16_UNITS) {
    const room = reserve(wasm, text, chunk.length * 3);
    const bytes = encode(chunk, wasm.bytes.subarray(room, room + chunk.length * 3));
    if (bytes >= 0) {
      wasm.exports.textCommit(text, bytes, chunk.length);
      return;
    }
  }
  const inbox = wasm.inbox(CHUNK_UNITS / 2 + 1);
  if (copiesUtf16) {
    Buffer.from(wasm.bytes.buffer, inbox, chunk.length * 2).write(chunk, "utf16le");
  } else {
    const units = new Uint16Array(wasm.bytes.buffer, inbox, chunk.length);
    for (let index = 0; index < chunk.length; index++) units[index] = chunk.charCodeAt(index);
  }
  if (wasm.exports.textAppendUtf16(text, chunk.length) === 0) throw tooLarge();
}

const canCheckSurrogates = "isWellFormed" in String.prototype;

/** The length of the UTF-8 written to `room`, or -1 if a lone surrogate may have become U+FFFD. */
export function encode(chunk: string, room: Uint8Array): number {
  const { written } = encoder.encodeInto(chunk, room);
  return written === chunk.length || (canCheckSurrogates && chunk.isWellFormed()) ? written : -1;
}
