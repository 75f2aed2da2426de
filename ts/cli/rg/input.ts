/** Feeds a file's bytes to a scan, decoding them if needed and detecting binary data. */

import { endLinesAtNul, findNul, HEAD_BYTES } from "../../node/binary.js";
import { Decoder, markOf } from "../../lines/decode.js";
import { UTF8 } from "../../lines/encodings.js";
import type { LineRules } from "../../lines/query.js";
import type { LineScanner } from "../../lines/line-scanner.js";

/**
 * Even lazy binary detection checks for a NUL at each multiple of this offset. Otherwise the empty part of a
 * disk image would be one line, and too long to hold.
 */
const SAMPLE_STEP = 16 << 20;

export interface BinaryRule {
  /** `skip` ends the search at binary data, and `note` goes on through it. */
  readonly action: "skip" | "note" | "none";
  /** Past the head, a NUL counts only in a line that is reported, and divides no lines. */
  readonly isLazy: boolean;
}

/** The index of such a NUL in bytes that begin at `offset` of the file, or -1. */
export function findSampledNul(bytes: Uint8Array, offset: number): number {
  const at = Math.max(1, Math.ceil(offset / SAMPLE_STEP)) * SAMPLE_STEP - offset;
  return at < bytes.length && bytes[at] === 0 ? at : -1;
}

export class InputBuffer {
  /** The offset of the first NUL that it has come across. */
  nulOffset: number | undefined;
  /** The bytes so far, after decoding. */
  length = 0;
  readonly #scan: LineScanner;
  readonly #rules: LineRules;
  #rule: BinaryRule = { action: "none", isLazy: false };
  #decoder: Decoder | undefined;

  constructor(scan: LineScanner, rules: LineRules) {
    this.#scan = scan;
    this.#rules = rules;
  }

  /** Begins a file, or the part of one that starts at `offset`. */
  begin(rule: BinaryRule, decoder?: Decoder, offset = 0): void {
    this.#scan.reset();
    this.#rule = rule;
    this.#decoder = decoder;
    this.nulOffset = undefined;
    this.length = offset;
  }

  /** Takes bytes that were read straight into the scan's buffer. */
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
    if (action === "none") return;
    if (isLazy) {
      this.#watchLazily(text, offset);
      return;
    }
    const nul = findNul(text);
    if (nul < 0) return;
    this.nulOffset ??= offset + nul;
    if (action === "note") endLinesAtNul(text, nul, this.#rules.terminator);
  }

  #watchLazily(text: Uint8Array, offset: number): void {
    const early = offset < HEAD_BYTES ? findNul(text.subarray(0, HEAD_BYTES - offset)) : -1;
    if (early >= 0) this.nulOffset ??= offset + early;
    const sampled = this.#rules.acrossLines ? -1 : findSampledNul(text, offset);
    if (sampled < 0) return;
    this.nulOffset ??= offset + sampled;
    text[sampled] = this.#rules.terminator;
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
