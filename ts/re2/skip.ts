/**
 * Skips through a long `Buffer` as `Skipper` does through a string. Its `indexOf` is `memchr`, which
 * reads bytes where they lie, several times as quickly as they can be copied into Wasm.
 */

import { TransferKind } from "../abi/index.js";
import type { Program } from "../binding/program.js";
import { FIRST_UNITS } from "../binding/window.js";
import { Skipper, type Skippable } from "../core/skipper.js";
import { hasBuffer, isAscii } from "./buffers.js";

const MAX_CHAR_BYTES = 4;

/** A position from `start` on before which no match begins, or -1 if no match is left. */
export function skip({ transfer }: Program, bytes: Uint8Array, start: number): number {
  const pays =
    hasBuffer &&
    bytes.length - start > FIRST_UNITS &&
    transfer.kind === TransferKind.SkipTo &&
    isAscii(transfer.text);
  if (!pays) return start;
  const target = { ...transfer, units: MAX_CHAR_BYTES * transfer.units };
  return new Skipper(target, new AsciiView(bytes)).skip(start);
}

/** Bytes, as a text in which to look for ASCII. */
class AsciiView implements Skippable {
  readonly length: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.length = bytes.length;
    this.#bytes = bytes;
  }

  indexOf(char: string, from: number): number {
    return (Buffer.prototype as Uint8Array).indexOf.call(this.#bytes, char.charCodeAt(0), from);
  }

  startsWith(text: string, at: number): boolean {
    for (let index = 0; index < text.length; index++)
      if (this.#bytes[at + index] !== text.charCodeAt(index)) return false;
    return true;
  }
}
