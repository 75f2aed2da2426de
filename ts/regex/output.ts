/** Puts a new text together from parts of the input and other pieces. */

import { encoder, type Source } from "../binding/encode.js";

const PIECES_AT_ONCE = 1024;
/** A longer piece is linked to, not copied. */
const MAX_COPIED_UNITS = 256;

/** Where the pieces of the new text go. */
export interface Output {
  /** Adds the part of the input from `start` to `end`. */
  keep(start: number, end: number): void;
  add(piece: Source): void;
  finish(): Source;
}

/**
 * A rope is the quickest way to add a piece, but one of millions would cost the collector more than
 * the search. So `join` flattens each short rope.
 */
export class StringOutput implements Output {
  #text = "";
  #rope = "";
  #pieces = 0;
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  keep(start: number, end: number): void {
    this.add(this.#source.slice(start, end));
  }

  add(piece: Source): void {
    if (piece.length === 0) return;
    if (piece.length > MAX_COPIED_UNITS) {
      this.#text = this.finish() + (piece as string);
      this.#rope = "";
    } else if (++this.#pieces % PIECES_AT_ONCE === 0) {
      this.#text += [this.#rope, piece as string].join("");
      this.#rope = "";
    } else this.#rope += piece as string;
  }

  finish(): string {
    return this.#text + this.#rope;
  }
}

export class BytesOutput implements Output {
  #bytes: Uint8Array;
  #length = 0;
  readonly #source: Uint8Array;

  constructor(source: Uint8Array) {
    this.#source = source;
    this.#bytes = new Uint8Array(source.length);
  }

  keep(start: number, end: number): void {
    this.add(this.#source.subarray(start, end));
  }

  add(piece: Source): void {
    const bytes = typeof piece === "string" ? encoder.encode(piece) : piece;
    if (this.#length + bytes.length > this.#bytes.length) {
      const larger = new Uint8Array(Math.ceil((this.#length + bytes.length) * 1.5));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  finish(): Uint8Array {
    return this.#length === this.#bytes.length ? this.#bytes : this.#bytes.slice(0, this.#length);
  }
}
