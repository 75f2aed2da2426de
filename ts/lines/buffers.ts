/** Gives bytes back as the type that they came as: a `Buffer` gives `Buffer`s. */

import { ofSameClass } from "../core/bytes.js";

/** It outlives the input, as in a corpus. */
export type InputType = "string" | "bytes" | "buffer";

/** Browsers have none. */
const NodeBuffer = globalThis.Buffer as typeof Buffer | undefined;

export function typeOf(bytes: Uint8Array): InputType {
  return NodeBuffer?.isBuffer(bytes) ? "buffer" : "bytes";
}

export function viewAs(type: InputType, bytes: Uint8Array): Uint8Array {
  return type === "buffer" && NodeBuffer
    ? NodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    : bytes;
}

/** `slice` would not copy a `Buffer`. */
export function copyOf(bytes: Uint8Array): Uint8Array {
  return ofSameClass(new Uint8Array(bytes), bytes);
}
