/** Puts a new text together from parts of the input and other pieces. */

import { checkTime } from "../binding/clock.js";
import type { Source } from "../binding/encode.js";
import { lengthOf, substring } from "../binding/strings.js";
import { typeOf, viewAs } from "../core/bytes.js";
import { maxReplacedLength, replacedTooLong } from "../core/result-limit.js";
import { ByteBuilder, type Copy } from "./byte-builder.js";

const PIECES_AT_ONCE = 1024;
/** A rope of fewer is left as it is. */
const FEW_PIECES = 16;
/** A longer piece is linked to, not copied. */
const MAX_COPIED_UNITS = 256;
/** Copying this many takes about a millisecond. */
const SLICE_BYTES = 1 << 20;

/** Runs work against a time limit. */
type Timed = (work: () => void) => void;

/** Where the pieces of the new text go. */
export interface Output {
  /** Adds the part of the input from `start` to `end`. */
  keep(start: number, end: number): void;
  add(piece: Source): void;
}

/**
 * A rope is the quickest way to add a piece, but one of millions would cost the collector more than
 * the search. So `join` flattens each short rope.
 */
export class StringOutput implements Output {
  #text = "";
  #rope = "";
  /** It is kept out of the rope, since `join` would return a lone rope as it is. */
  #last = "";
  #pieces = 0;
  readonly #source: string;
  readonly #maxLength: number;

  constructor(source: string, resultLimit: number | undefined) {
    this.#source = source;
    this.#maxLength = maxReplacedLength(lengthOf(source), resultLimit);
  }

  keep(start: number, end: number): void {
    if (start < end) this.add(substring(this.#source, start, end));
  }

  add(piece: Source): void {
    const length = lengthOf(piece as string);
    if (length > MAX_COPIED_UNITS) this.#text = this.finish() + (piece as string);
    else if (length > 0) {
      this.#rope += this.#last;
      this.#last = piece as string;
      if (++this.#pieces === PIECES_AT_ONCE) this.#text = this.finish();
    }
  }

  finish(): string {
    const flat =
      this.#pieces < FEW_PIECES ? this.#rope + this.#last : [this.#rope, this.#last].join("");
    this.#rope = this.#last = "";
    this.#pieces = 0;
    if (this.#text.length + lengthOf(flat) > this.#maxLength)
      throw replacedTooLong(this.#maxLength);
    return this.#text + flat;
  }
}

export class BytesOutput implements Output {
  readonly #source: Uint8Array;
  readonly #builder: ByteBuilder;

  constructor(source: Uint8Array, resultLimit: number | undefined, timed?: Timed) {
    const maxLength = maxReplacedLength(source.length, resultLimit);
    this.#source = source;
    this.#builder = new ByteBuilder(new Uint8Array(source.length), maxLength);
    if (timed !== undefined) this.#builder.copy = copyInSlices(timed);
  }

  keep(start: number, end: number): void {
    this.#builder.append(this.#source, start, end);
  }

  add(piece: Source): void {
    if (typeof piece === "string") this.#builder.appendText(piece);
    else this.#builder.append(piece);
  }

  finish(): Uint8Array {
    const builder = this.#builder;
    if (builder.length < builder.bytes.length) builder.resize(builder.length);
    return viewAs(typeOf(this.#source), builder.bytes);
  }
}

/** Looks at the time once for each slice, be that of one piece or of many. */
function copyInSlices(timed: Timed): Copy {
  let untimed = 0;
  return (to, from, at) => {
    if ((untimed += from.length) < SLICE_BYTES) {
      to.set(from, at);
      return;
    }
    untimed = 0;
    timed(() => {
      for (let done = 0; done < from.length; done += SLICE_BYTES) {
        checkTime();
        to.set(from.subarray(done, done + SLICE_BYTES), at + done);
      }
    });
  };
}
