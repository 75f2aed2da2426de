/** Makes views of some bytes, in half the time that `subarray` takes for a `Buffer`. */

import type { InputType } from "../core/bytes.js";

type View = new (buffer: ArrayBufferLike, offset: number, length: number) => Uint8Array;

export class Views {
  readonly #buffer: ArrayBufferLike;
  readonly #byteOffset: number;
  readonly #View: View;

  constructor(bytes: Uint8Array, type: InputType) {
    this.#buffer = bytes.buffer;
    this.#byteOffset = bytes.byteOffset;
    this.#View = viewClassOf(type);
  }

  subarray(start: number, end: number): Uint8Array {
    return new this.#View(this.#buffer, this.#byteOffset + start, end - start);
  }
}

/** Node's `Buffer` names a class for its views, since calling its own constructor is deprecated. */
function viewClassOf(type: InputType): View {
  if (typeof type === "string") return Uint8Array;
  const species = Reflect.get(type, Symbol.species) as unknown;
  if (typeof species === "function" && !Object.is(species, type)) return species as View;
  return function (buffer: ArrayBufferLike, offset: number, length: number) {
    return type.from(buffer, offset, length);
  } as unknown as View;
}
