/** Makes and reads the buffers of `RE2`. Where there is no `Buffer`, they are plain `Uint8Array`s. */

import { encoder, type Source } from "../binding/encode.js";
import { asBytes } from "../core/bytes.js";
import { ByteBuilder } from "../regex/byte-builder.js";
import { toText } from "../regexp/convert.js";

/** Up to this many, a loop is quicker than making a view to copy from. */
const MAX_LOOPED = 48;
/** So that a short input seldom outgrows its first buffer, which comes from Node's pool. */
const SPARE_BYTES = 48;
/** V8's longest string. Replacing may make a buffer this long, or twice as long as it was. */
const MAX_REPLACED_BYTES = 2 ** 29 - 24;

export const hasBuffer = typeof Buffer === "function";
const NO_BYTES = new Uint8Array(0);

/** The bytes of a buffer or view of any kind. One that is detached has none. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (value instanceof Uint8Array) return value.length === 0 ? NO_BYTES : value;
  return value instanceof ArrayBuffer && value.byteLength === 0 ? NO_BYTES : asBytes(value);
}

/** What is not binary becomes a string, as it does for a `RegExp`. */
export function sourceOf(value: unknown): Source {
  return typeof value === "string" ? value : (bytesOf(value) ?? toText(value));
}

export function textOf(value: unknown): string {
  const source = sourceOf(value);
  return typeof source === "string" ? source : decode(source, 0, source.length);
}

export function encode(source: Source): Uint8Array {
  if (typeof source !== "string") return source;
  return hasBuffer ? Buffer.from(source) : encoder.encode(source);
}

export function decode(bytes: Uint8Array, start: number, end: number): string {
  const part = copyOf(bytes, start, end);
  return hasBuffer ? part.toString() : new TextDecoder("utf-8", { ignoreBOM: true }).decode(part);
}

/** Results are copies, so that they outlive a buffer that is used again. */
export function copyOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  const copy = allocate(end - start);
  if (end - start > MAX_LOOPED)
    copy.set(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start));
  else for (let at = 0; start < end;) copy[at++] = bytes[start++];
  return copy;
}

/** For what replacing makes of an input of this length. */
export function builderFor(inputLength: number): ByteBuilder {
  const maxLength = Math.max(MAX_REPLACED_BYTES, 2 * inputLength);
  return new ByteBuilder(allocate(inputLength + SPARE_BYTES), maxLength, tooLong);
}

function tooLong(maxLength: number): RangeError {
  return new RangeError(`the replacements make the buffer longer than ${maxLength} bytes`);
}

function allocate(length: number): Uint8Array {
  return hasBuffer ? Buffer.allocUnsafe(length) : new Uint8Array(length);
}

export function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 0x7f) return false;
  return true;
}

export function utf8Length(text: string): number {
  return hasBuffer ? Buffer.byteLength(text) : encoder.encode(text).length;
}

/** As npm's `re2` does, it goes by the first byte of each character and checks no other. */
export function utf16Length(bytes: Uint8Array, start: number, end: number): number {
  let units = 0;
  while (start < end) {
    const first = bytes[start];
    start += first < 0xc0 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    units += first < 0xf0 ? 1 : 2;
  }
  return units;
}
