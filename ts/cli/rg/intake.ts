/** Feeds a file's bytes to a scan: decoded if they need it, and watched for NUL. */

import { endLinesAtNul, findNul, HEAD_BYTES } from "../../node/binary.js";
import { Decoder, markOf, UTF8 } from "../../search/decode.js";
import type { LineScan } from "../../search/scan.js";

export interface BinaryRule {
  /** `skip` ends the search at binary data, and `note` goes on through it. */
  readonly action: "skip" | "note" | "none";
  /** Past the head, a NUL counts only in a line that is reported, and divides no lines. */
  readonly isLazy: boolean;
}

export class Intake {
  /** The offset of the first NUL that it has come across. */
  nulOffset: number | undefined;
  /** The bytes so far, after decoding. */
  length = 0;
  readonly #scan: LineScan;
  readonly #terminator: number;
  #rule: BinaryRule = { action: "none", isLazy: false };
  #decoder: Decoder | undefined;

  constructor(scan: LineScan, terminator: number) {
    this.#scan = scan;
    this.#terminator = terminator;
  }

  /** Begins a file, or the part of one that starts at `offset`. */
  begin(rule: BinaryRule, decoder?: Decoder, offset = 0): void {
    this.#scan.reset();
    this.#rule = rule;
    this.#decoder = decoder;
    this.nulOffset = undefined;
    this.length = offset;
  }

  /** Takes bytes that were read straight into the scan's room. */
  takeInPlace(bytes: Uint8Array): void {
    if (this.#decoder) {
      this.take(bytes);
      return;
    }
    this.#watch(bytes);
    this.#scan.commit(bytes.length);
  }

  take(bytes: Uint8Array): void {
    this.#write(this.#decoder?.decode(bytes) ?? bytes);
  }

  end(): void {
    if (this.#decoder) this.#write(this.#decoder.flush());
    this.#scan.end();
  }

  #write(text: Uint8Array): void {
    const room = this.#scan.room(text.length);
    room.set(text);
    this.#watch(room);
    this.#scan.commit(text.length);
  }

  #watch(text: Uint8Array): void {
    const { action, isLazy } = this.#rule;
    const offset = this.length;
    this.length += text.length;
    if (action === "none" || (isLazy && offset >= HEAD_BYTES)) return;
    const nul = findNul(isLazy ? text.subarray(0, HEAD_BYTES - offset) : text);
    if (nul < 0) return;
    this.nulOffset ??= offset + nul;
    if (!isLazy && action === "note") endLinesAtNul(text, nul, this.#terminator);
  }
}

/** For a file that begins with `head`: its decoder, if it may need one, and the bytes to drop first. */
export function decodingOf(
  encoding: string,
  head: Uint8Array,
): { decoder: Decoder; dropped: number } | undefined {
  if (encoding === "none") return undefined;
  const mark = markOf(head);
  if (encoding === "auto") {
    const isTooShortToTell = head.length < 3 && head[0] >= 0xef;
    return mark || isTooShortToTell ? { decoder: new Decoder(), dropped: 0 } : undefined;
  }
  // Under another of its labels UTF-8 is really decoded, and its faults replaced, as in ripgrep.
  const label = encoding === UTF8 ? "utf8" : encoding;
  // There only the marks of UTF-16 outrank the encoding that is given.
  const dropped = mark?.encoding === UTF8 ? mark.bytes.length : 0;
  return { decoder: new Decoder(label, dropped === 0), dropped };
}
