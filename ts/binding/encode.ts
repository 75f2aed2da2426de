/** Copies strings and bytes into a text in Wasm. Strings become WTF-8. */

import { NULL, type Address } from "../abi/index.js";
import { tooLarge } from "../errors.js";
import type { Instance } from "./instance.js";

export type Source = string | Uint8Array;

/** Small enough for both forms of a chunk to stay in the processor's cache. */
const CHUNK_UNITS = 16 << 10;
/** Copying this many takes well under a millisecond. */
const CHUNK_BYTES = 1 << 20;
/** Below this, `encodeInto` is quicker wherever it is used at all. */
const MIN_UTF16_UNITS = 128;

export const encoder = new TextEncoder();

/**
 * Before version 25, Node's encoder is quick only for ASCII in a string that V8 holds as one byte a
 * unit. For any other it is five times as quick to copy the UTF-16, and transcode that with vectors.
 */
const hasSlowEncoder = /* @__PURE__ */ isOldNode();

function isOldNode(): boolean {
  const versions = (globalThis.process as Partial<NodeJS.Process> | undefined)?.versions;
  return parseInt(versions?.node ?? "") < 25;
}

/** The encoder is used on a string until a chunk takes more bytes than this for each unit. None takes more than 3. */
let maxBytesPerUnit = hasSlowEncoder ? 1 : 3;

/** For a browser in which copying the UTF-16 is quicker past this many bytes a unit, or with 0 always. */
export function limitEncoder(bytesPerUnit: number): void {
  maxBytesPerUnit = bytesPerUnit;
}

/** Whether even ASCII is slow to copy. */
export function avoidsEncoder(): boolean {
  return maxBytesPerUnit === 0;
}

/** Copies one input into one text, a chunk at a time. */
export class Appender {
  /** A program for which parts of a string that cannot match may be left out. */
  prefilter = NULL;
  /**
   * Whether the string has kept to `maxBytesPerUnit` so far, and `undefined` before its first chunk. In Node
   * that is the only sign of how V8 holds it.
   */
  suitsEncoder: boolean | undefined;

  /** Appends `source` from `from` to `to`, or one unit further to keep a pair whole. Returns the end. */
  append(
    wasm: Instance,
    text: Address,
    source: Source,
    from: number,
    to: number,
    beforeChunk?: (text: Address) => void,
  ): number {
    const isString = typeof source === "string";
    while (from < to) {
      beforeChunk?.(text);
      let end = Math.min(to, from + (isString ? CHUNK_UNITS : CHUNK_BYTES));
      if (isString) {
        if (end < source.length && (source.codePointAt(end - 1) ?? 0) > 0xffff) end++;
        this.#appendChunk(wasm, text, source.slice(from, end));
      } else {
        appendBytes(wasm, text, end - from === source.length ? source : source.subarray(from, end));
      }
      from = end;
    }
    return from;
  }

  #appendChunk(wasm: Instance, text: Address, chunk: string): void {
    if ((avoidsEncoder() || this.suitsEncoder === false) && this.prefilter !== NULL) {
      sendUtf16(wasm, chunk);
      checkRoom(wasm, (exports) => exports.textAppendFiltered(text, chunk.length, this.prefilter));
      return;
    }
    const encodes =
      !avoidsEncoder() &&
      ((this.suitsEncoder ?? !hasSlowEncoder) || chunk.length < MIN_UTF16_UNITS);
    let bytes = encodes ? appendUtf8(wasm, text, chunk) : -1;
    if (bytes < 0) {
      sendUtf16(wasm, chunk);
      bytes = checkRoom(wasm, (exports) => exports.textAppendUtf16(text, chunk.length));
    }
    if (bytes > chunk.length * maxBytesPerUnit) this.suitsEncoder = false;
    else if (chunk.length === CHUNK_UNITS) this.suitsEncoder ??= true;
  }
}

export function appendBytes(wasm: Instance, text: Address, bytes: Uint8Array): void {
  const room = reserve(wasm, text, bytes.length);
  wasm.bytes.set(bytes, room);
  wasm.exports.textCommit(text, bytes.length, bytes.length);
}

/** Room for this many more bytes. */
export function reserve(wasm: Instance, text: Address, bytes: number): Address {
  return checkRoom(wasm, (exports) => exports.textRoom(text, bytes)) as Address;
}

/** Calls an export that gives 0 if a text cannot grow. */
function checkRoom(wasm: Instance, grow: (exports: Instance["exports"]) => number): number {
  const result = wasm.call(grow) >>> 0;
  if (result === 0) throw wasm.exports.isOutOfMemory() ? wasm.abandon(undefined) : tooLarge();
  return result;
}

/** Returns the number of bytes, or -1 if the chunk must go as UTF-16. */
function appendUtf8(wasm: Instance, text: Address, chunk: string): number {
  const room = reserve(wasm, text, chunk.length * 3);
  const bytes = encode(chunk, wasm.bytes.subarray(room, room + chunk.length * 3));
  if (bytes >= 0) wasm.call((exports) => exports.textCommit(text, bytes, chunk.length));
  return bytes;
}

function sendUtf16(wasm: Instance, chunk: string): void {
  copyUnits(wasm, chunk, wasm.inbox(CHUNK_UNITS / 2 + 8));
}

/** Writes the UTF-16 of up to a chunk. It may write 16 bytes past the end. */
function copyUnits(wasm: Instance, chunk: string, address: Address): void {
  if (wasm.stringBuiltins) {
    wasm.stringBuiltins.copyUnits(chunk, address);
  } else if (typeof Buffer === "function") {
    if (!wasm.buffer?.length) wasm.buffer = Buffer.from(wasm.bytes.buffer);
    wasm.buffer.write(chunk, address, 2 * chunk.length, "utf16le");
  } else {
    const units = new Uint16Array(wasm.bytes.buffer, address, chunk.length);
    for (let index = 0; index < chunk.length; index++) units[index] = chunk.charCodeAt(index);
  }
}

const canCheckSurrogates = "isWellFormed" in String.prototype;

export function isKnownWellFormed(text: string): boolean {
  return canCheckSurrogates && text.isWellFormed();
}

/** The length of the UTF-8 written to `room`, or -1 if a lone surrogate may have become U+FFFD. */
export function encode(chunk: string, room: Uint8Array): number {
  const { written } = encoder.encodeInto(chunk, room);
  return written === chunk.length || isKnownWellFormed(chunk) ? written : -1;
}
