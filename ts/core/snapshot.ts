/**
 * A copy of the bytes that an iterator searches, so that the caller may reuse its buffer meanwhile.
 *
 * A value is still a view of the caller's bytes, as those of `find` are. Only if they have changed
 * is it a view of the copy.
 */

import { typeOf, viewAs } from "./bytes.js";

export class Snapshot {
  /** The copy, which begins at `offset` in the caller's bytes. */
  readonly copy: Uint8Array;
  readonly offset: number;
  readonly #original: Uint8Array;
  /** Once a change has been seen: the copy, at the offsets that the caller's bytes had. */
  #restored: Uint8Array | undefined;

  constructor(original: Uint8Array, from: number, to: number) {
    this.copy = new Uint8Array(
      to - from === original.length ? original : original.subarray(from, to),
    );
    this.offset = from;
    this.#original = original;
  }

  /** Bytes that hold, from `start` to `end`, what the caller's held at first. */
  sourceFor(start: number, end: number): Uint8Array {
    if (this.#restored !== undefined) return this.#restored;
    const { copy, offset } = this;
    const original = this.#original;
    let at = start;
    while (at < end && original[at] === copy[at - offset]) at++;
    if (at === end && original.length >= offset + copy.length) return original;
    const restored = new Uint8Array(offset + copy.length);
    restored.set(copy, offset);
    return (this.#restored = viewAs(typeOf(original), restored));
  }
}
