/** Gathers small pieces of output into large writes. */

import { describeOsError } from "../node/os-error.js";
import { toOsBytes } from "../node/os-text.js";
import { codeOf, STDOUT, write } from "./blocking.js";

const BUFFER_BYTES = 64 << 10;
/** Up to these lengths, a loop over bytes, or over words, is faster than `subarray` and `set`. */
const MAX_LOOPED_BYTES = 32;
const MAX_WORDWISE_BYTES = 160;
/** A source of this size is a block of lines, and is likely to be copied from again. */
const MIN_BLOCK_BYTES = 1024;
const MAX_DIGITS = 16;
const DIGIT_ZERO = 0x30;

/** Nothing more can be printed, so the search is over. */
export class OutputError extends Error {}

/** Whoever read the output has gone, as `head` does. */
export function isClosedPipe(error: unknown): boolean {
  const codes = ["EPIPE", "ECONNRESET", "EOF"];
  return error instanceof OutputError && codes.includes(codeOf(error.cause) ?? "");
}

export function print(bytes: Uint8Array): void {
  try {
    write(STDOUT, bytes);
  } catch (error) {
    throw new OutputError(describeOsError(error), { cause: error });
  }
}

export class Output {
  /** How much of what is written is escape sequences. */
  escapeBytes = 0;
  readonly #buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  readonly #drain: (bytes: Uint8Array) => void;
  readonly #words = new DataView(this.#buffer.buffer);
  #block: Uint8Array | undefined;
  #blockWords: DataView = this.#words;
  #length = 0;
  #drained = 0;

  /** What `drain` is given is valid only during the call. */
  constructor(drain = print) {
    this.#drain = drain;
  }

  /** All bytes so far, flushed or not. */
  get written(): number {
    return this.#drained + this.#length;
  }

  byte(value: number): void {
    if (this.#length === BUFFER_BYTES) this.flush();
    this.#buffer[this.#length++] = value;
  }

  bytes(source: Uint8Array, start = 0, end = source.length): void {
    const count = end - start;
    if (count > BUFFER_BYTES - this.#length) {
      this.flush();
      if (count > BUFFER_BYTES) {
        this.#pass(source.subarray(start, end));
        return;
      }
    }
    const buffer = this.#buffer;
    let at = this.#length;
    this.#length = at + count;
    if (count <= MAX_LOOPED_BYTES) while (start < end) buffer[at++] = source[start++];
    else if (count <= MAX_WORDWISE_BYTES && source.length >= MIN_BLOCK_BYTES) {
      this.#copyWords(source, start, end, at);
    } else buffer.set(source.subarray(start, end), at);
  }

  /** Writes what a terminal acts on and does not show. */
  escape(sequence: Uint8Array): void {
    this.bytes(sequence);
    this.escapeBytes += sequence.length;
  }

  /** Writes a count in decimal. */
  number(value: number): void {
    if (value >= 2 ** 31) {
      this.text(String(value));
      return;
    }
    if (this.#length + MAX_DIGITS > BUFFER_BYTES) this.flush();
    let end = this.#length + 1;
    for (let power = 10; power <= value; power *= 10) end++;
    for (let at = end, rest = value | 0; at > this.#length; rest = (rest / 10) | 0) {
      this.#buffer[--at] = DIGIT_ZERO + (rest % 10);
    }
    this.#length = end;
  }

  /** Writes UTF-8. The stray bytes of a path or an argument come out as they were. */
  text(text: string): void {
    const fits = 3 * text.length <= BUFFER_BYTES - this.#length;
    if (fits && text.isWellFormed()) this.#length += this.#buffer.write(text, this.#length);
    else this.bytes(toOsBytes(text));
  }

  flush(): void {
    const length = this.#length;
    if (length === 0) return;
    this.#length = 0;
    this.#pass(this.#buffer.subarray(0, length));
  }

  #copyWords(source: Uint8Array, start: number, end: number, at: number): void {
    if (source !== this.#block) {
      this.#block = source;
      this.#blockWords = new DataView(source.buffer, source.byteOffset, source.length);
    }
    const from = this.#blockWords;
    const to = this.#words;
    const last = end - 4;
    // The last word may overlap the one before it.
    to.setInt32(at + last - start, from.getInt32(last, true), true);
    for (; start < last; start += 4, at += 4) to.setInt32(at, from.getInt32(start, true), true);
  }

  #pass(bytes: Uint8Array): void {
    this.#drained += bytes.length;
    this.#drain(bytes);
  }
}
