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
const hasSlowEncoder = /* @__PURE__ */ isOldNode();

function isOldNode(): boolean {
  const versions = (globalThis.process as Partial<NodeJS.Process> | undefined)?.versions;
  return typeof Buffer === "function" && versions !== undefined && parseInt(versions.node) < 25;
}

export function tooLarge(): LimitError {
  return new LimitError(
    "the input is too large: one search can hold 1 GiB of UTF-8 at most, if there is memory for it",
    { kind: "input-too-large" },
  );
}

/** A program for which a string may be sieved, and whether any of it has been left out. */
export interface Sieving {
  readonly program: number;
  hasGaps: boolean;
}

/** Appends `source` from `from` to `to`, or one unit further to keep a pair whole. Returns the end. */
export function append(
  wasm: Instance,
  text: number,
  source: Source,
  from: number,
  to: number,
  sieving?: Sieving,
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
    appendChunk(wasm, text, source.slice(from, end), source.length, sieving);
    from = end;
  }
  wasm.refresh();
  return from;
}

function appendChunk(
  wasm: Instance,
  text: number,
  chunk: string,
  length: number,
  sieving?: Sieving,
): void {
  ENGINE: if (wasm.copier !== undefined) {
    if (sieving === undefined) appendUtf16(wasm, text, chunk);
    else appendSieved(wasm, text, chunk, sieving);
    return;
  }
  NODE: if (hasSlowEncoder && chunk.length >= MIN_UTF16_UNITS) {
    chooser.append(wasm, text, chunk, length, sieving);
    return;
  }
  if (appendUtf8(wasm, text, chunk) < 0) appendUtf16(wasm, text, chunk);
}

/** The address of room for this many more bytes. */
export function reserve(wasm: Instance, text: number, bytes: number): number {
  const room = wasm.exports.textRoom(text, bytes) >>> 0;
  wasm.refresh();
  if (room === 0) throw tooLarge();
  return room;
}

/** Returns the number of bytes, or -1 if the chunk must go as UTF-16. */
function appendUtf8(wasm: Instance, text: number, chunk: string): number {
  const room = reserve(wasm, text, chunk.length * 3);
  const bytes = encode(chunk, wasm.bytes.subarray(room, room + chunk.length * 3));
  if (bytes >= 0) wasm.exports.textCommit(text, bytes, chunk.length);
  wasm.refresh();
  return bytes;
}

/** Returns the number of bytes. */
function appendUtf16(wasm: Instance, text: number, chunk: string): number {
  sendUtf16(wasm, chunk);
  const bytes = wasm.exports.textAppendUtf16(text, chunk.length);
  if (bytes === 0) throw tooLarge();
  return bytes;
}

function appendSieved(wasm: Instance, text: number, chunk: string, sieving: Sieving): void {
  const [TOO_LARGE, HAS_GAPS] = [0, 2];
  sendUtf16(wasm, chunk);
  const outcome = wasm.exports.textAppendSieved(text, chunk.length, sieving.program);
  if (outcome === TOO_LARGE) throw tooLarge();
  sieving.hasGaps = outcome === HAS_GAPS;
}

function sendUtf16(wasm: Instance, chunk: string): void {
  const inbox = wasm.inbox(CHUNK_UNITS / 2 + 8);
  ENGINE: if (wasm.copier !== undefined) {
    wasm.copier.copyUnits(chunk, inbox);
    return;
  }
  if (typeof Buffer === "function") {
    Buffer.from(wasm.bytes.buffer, inbox, chunk.length * 2).write(chunk, "utf16le");
  } else {
    const units = new Uint16Array(wasm.bytes.buffer, inbox, chunk.length);
    for (let index = 0; index < chunk.length; index++) units[index] = chunk.charCodeAt(index);
  }
}

/**
 * Even the slow encoder is twice as quick as transcoding for ASCII that V8 holds as one byte a unit,
 * and five times slower for the same text held as two. Nothing but the clock tells which a string
 * is, so where one begins with ASCII, a chunk is timed each way. Either way gives the same bytes.
 */
const chooser = {
  /** Stands for the string that the rest is about. A mix-up costs only time. */
  length: 0,
  /** What an ASCII chunk took as UTF-16, until the encoder has been timed too. */
  utf16Ms: NaN,
  prefersEncoder: undefined as boolean | undefined,

  append(wasm: Instance, text: number, chunk: string, length: number, sieving?: Sieving): void {
    if (length !== this.length)
      Object.assign(this, { length, utf16Ms: NaN, prefersEncoder: undefined });
    ENGINE: if (this.prefersEncoder === false && sieving !== undefined) {
      appendSieved(wasm, text, chunk, sieving);
      return;
    }
    const isTrial = this.prefersEncoder === undefined && chunk.length >= CHUNK_UNITS;
    const usesEncoder = isTrial ? this.utf16Ms >= 0 : this.prefersEncoder === true;
    const start = isTrial ? performance.now() : 0;
    let bytes = usesEncoder ? appendUtf8(wasm, text, chunk) : -1;
    if (bytes < 0) bytes = appendUtf16(wasm, text, chunk);
    if (bytes !== chunk.length) this.prefersEncoder = false;
    else if (isTrial && usesEncoder)
      this.prefersEncoder = performance.now() - start < 1.5 * this.utf16Ms;
    else if (isTrial) this.utf16Ms = performance.now() - start;
  },
};

const canCheckSurrogates = "isWellFormed" in String.prototype;

export function isKnownWellFormed(text: string): boolean {
  return canCheckSurrogates && text.isWellFormed();
}

/** The length of the UTF-8 written to `room`, or -1 if a lone surrogate may have become U+FFFD. */
export function encode(chunk: string, room: Uint8Array): number {
  const { written } = encoder.encodeInto(chunk, room);
  return written === chunk.length || isKnownWellFormed(chunk) ? written : -1;
}
