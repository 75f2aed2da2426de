/** Bytes that grow at their end, from millions of short pieces, of which it makes no views. */

import { encoder } from "../binding/encode.js";
import { replacedTooLong } from "../core/result-limit.js";

/** Shorter pieces are quicker to copy by hand: than to make a view of, and than to move with one call. */
const MAX_LOOPED = 48;
const MAX_LOOPED_WITHIN = 16;
/** A text of up to this many units is encoded in `scratch`, since `encode` takes long to allocate. */
const SCRATCH_UNITS = 1024;
const scratch = /* @__PURE__ */ new Uint8Array(3 * SCRATCH_UNITS);

/** Copies all of `from` to an offset in `to`. */
export type Copy = (to: Uint8Array, from: Uint8Array, at: number) => void;

const copyAtOnce: Copy = (to, from, at) => to.set(from, at);

export class ByteBuilder {
  length = 0;
  /** How it copies a long piece, and its own bytes when it grows. */
  copy = copyAtOnce;
  /** They are in use up to `length`. */
  bytes: Uint8Array;
  readonly #maxLength: number;
  readonly #tooLong: (maxLength: number) => Error;

  /** It fills `room` first, which must be no longer than `maxLength`. */
  constructor(
    room: Uint8Array,
    maxLength = Infinity,
    tooLong: (maxLength: number) => Error = replacedTooLong,
  ) {
    this.bytes = room;
    this.#maxLength = maxLength;
    this.#tooLong = tooLong;
  }

  append(source: Uint8Array, start = 0, end = source.length): void {
    let at = this.#extend(end - start);
    const { bytes } = this;
    if (end - start > MAX_LOOPED) this.copy(bytes, source.subarray(start, end), at);
    else while (start < end) bytes[at++] = source[start++];
  }

  /** Appends some of its own bytes again. */
  repeat(start: number, end: number): void {
    let at = this.#extend(end - start);
    const { bytes } = this;
    if (end - start > MAX_LOOPED_WITHIN) bytes.copyWithin(at, start, end);
    else while (start < end) bytes[at++] = bytes[start++];
  }

  appendText(text: string): void {
    if (text.length > SCRATCH_UNITS) {
      this.append(encoder.encode(text));
      return;
    }
    let bits = text.length > MAX_LOOPED ? 0x80 : 0;
    for (let at = 0; at < text.length && bits < 0x80; at++)
      bits |= scratch[at] = text.charCodeAt(at);
    this.append(scratch, 0, bits < 0x80 ? text.length : encoder.encodeInto(text, scratch).written);
  }

  /** Returns where the further bytes go. */
  #extend(more: number): number {
    const at = this.length;
    if (at + more > this.bytes.length) this.#grow(at + more);
    this.length = at + more;
    return at;
  }

  #grow(length: number): void {
    if (length > this.#maxLength) throw this.#tooLong(this.#maxLength);
    this.resize(Math.min(Math.ceil(1.5 * length), this.#maxLength));
  }

  /** Moves to an array of this many bytes, which must hold those in use. */
  resize(capacity: number): void {
    const resized = new Uint8Array(capacity);
    this.copy(resized, this.bytes.subarray(0, this.length), 0);
    this.bytes = resized;
  }
}
