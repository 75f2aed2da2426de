/** A text before and after its edits, with the place of each. */

import { maxReplacedLength, replacedTooLong, tooManyResults } from "../../core/result-limit.js";
import { tooLarge } from "../../errors.js";
import { ByteBuilder } from "../../regex/byte-builder.js";

/** The bytes from `start` to `end` have become those from `newStart` to `newEnd`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

export interface Change {
  readonly before: Buffer;
  readonly after: Buffer;
  readonly count: number;
  /** In order. They do not overlap. */
  edits(): Iterable<Edit>;
}

/** The four offsets of an `Edit`. There may be millions, so they are not kept as objects. */
const EDIT_WORDS = 4;
/** Node writes no more at once. */
const MAX_BYTES = 2 ** 31 - 1;

export class Editor {
  readonly #before: Buffer;
  readonly #after: ByteBuilder;
  readonly #resultLimit: number | undefined;
  #words = new Uint32Array(16 * EDIT_WORDS);
  #count = 0;
  #keptTo = 0;

  constructor(before: Buffer, resultLimit: number | undefined) {
    this.#before = before;
    this.#resultLimit = resultLimit;
    const maxLength = Math.min(MAX_BYTES, maxReplacedLength(before.length, resultLimit));
    const tooLong = maxLength === MAX_BYTES ? tooLarge : replacedTooLong;
    this.#after = new ByteBuilder(Buffer.allocUnsafe(before.length), maxLength, tooLong);
  }

  /** Begins the next edit, which takes out these bytes. `insert` then adds others in their place. */
  remove(start: number, end: number): void {
    if (this.#count === this.#resultLimit) throw tooManyResults(this.#count);
    this.#after.append(this.#before, this.#keptTo, start);
    this.#keptTo = end;
    const at = EDIT_WORDS * this.#count++;
    if (at === this.#words.length) {
      const larger = new Uint32Array(2 * at);
      larger.set(this.#words);
      this.#words = larger;
    }
    this.#words[at] = start;
    this.#words[at + 1] = end;
    this.#words[at + 2] = this.#words[at + 3] = this.#after.length;
  }

  insert(bytes: Uint8Array, start = 0, end = bytes.length): void {
    this.#after.append(bytes, start, end);
    this.#words[EDIT_WORDS * this.#count - 1] = this.#after.length;
  }

  finish(): Change {
    const [before, count] = [this.#before, this.#count];
    this.#after.append(before, this.#keptTo, before.length);
    const words = this.#words.subarray(0, EDIT_WORDS * count);
    return { before, after: bufferOf(this.#after), count, edits: () => editsIn(words) };
  }
}

export function bufferOf({ bytes, length }: ByteBuilder): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, length);
}

function* editsIn(words: Uint32Array): Generator<Edit> {
  for (let at = 0; at < words.length; at += EDIT_WORDS)
    yield { start: words[at], end: words[at + 1], newStart: words[at + 2], newEnd: words[at + 3] };
}
