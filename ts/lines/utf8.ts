/** Goes between strings and UTF-8, where what came from a string may hold lone surrogates (WTF-8). */

import { encoder, isKnownWellFormed } from "../binding/encode.js";
import { unshared } from "../core/bytes.js";

const REPLACEMENT = "\ufffd";
const STEP_UNITS = 256 << 10;
const MARK_BYTES = 32;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function withoutMark(text: string): string {
  return text.startsWith("\ufeff") ? text.slice(1) : text;
}

/** The WTF-8 of `text`, a step at a time. */
export function* encodeInSteps(text: string): Generator<Uint8Array<ArrayBuffer>> {
  for (let from = 0, to; from < text.length; from = to) {
    to = Math.min(text.length, from + STEP_UNITS);
    if ((text.codePointAt(to - 1) ?? 0) > 0xffff) to++;
    yield encodeWtf8(text.slice(from, to));
  }
}

export function encodeWtf8(text: string): Uint8Array<ArrayBuffer> {
  const bytes = encoder.encode(text);
  if (bytes.length === text.length || isKnownWellFormed(text)) return bytes;
  // Each lone surrogate has become U+FFFD, which is as long.
  let at = 0;
  for (const char of text) {
    const code = char.codePointAt(0) ?? 0;
    if (code >> 11 === 0xd800 >> 11)
      bytes.set([0xed, 0x80 | ((code >> 6) & 63), 0x80 | (code & 63)], at);
    at += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  }
  return bytes;
}

export function textOf(bytes: Uint8Array, isString: boolean): string {
  const text = decoder.decode(unshared(bytes));
  if (!isString || !text.includes(REPLACEMENT)) return text;
  let [whole, from] = ["", 0];
  for (let at = bytes.indexOf(0xed); at >= 0; at = bytes.indexOf(0xed, at + 3)) {
    const code = 0xd000 | ((bytes[at + 1] & 63) << 6) | (bytes[at + 2] & 63);
    whole += decoder.decode(bytes.subarray(from, at)) + String.fromCharCode(code);
    from = at + 3;
  }
  return whole + decoder.decode(bytes.subarray(from));
}

/** Turns offsets in `bytes` into indices into `textOf(bytes)`, in any order. */
export class TextIndices {
  readonly #bytes: Uint8Array;
  readonly #isString: boolean;
  /** The offset and index of the character that holds every `MARK_BYTES`th byte, as far as was needed. */
  readonly #marks = [0, 0];
  /** Where the last walk stopped. */
  #at = 0;
  #index = 0;

  constructor(bytes: Uint8Array, isString: boolean) {
    this.#bytes = bytes;
    this.#isString = isString;
  }

  /** An offset inside a character gives its start, or with `roundsUp` its end. */
  of(offset: number, roundsUp: boolean): number {
    const marks = this.#marks;
    const mark = 2 * ((offset / MARK_BYTES) | 0);
    while (marks.length <= mark + 2) {
      const last = marks.length - 2;
      this.#walk(last, Math.min(this.#bytes.length, (last / 2 + 1) * MARK_BYTES));
      marks.push(this.#at, this.#index);
    }
    const isPlain = marks[mark + 2] - marks[mark] === marks[mark + 3] - marks[mark + 1];
    if (isPlain && offset <= marks[mark + 2]) return marks[mark + 1] + offset - marks[mark];
    const units = this.#walk(mark, offset);
    return roundsUp ? this.#index + units : this.#index;
  }

  /** Goes from a mark to the character that holds `offset`. Returns its units if `offset` is inside it, or else 0. */
  #walk(mark: number, offset: number): number {
    const bytes = this.#bytes;
    let at = this.#marks[mark];
    let surplus = at - this.#marks[mark + 1];
    let splitUnits = 0;
    while (at < offset) {
      const width = bytes[at] < 0x80 ? 1 : widthAt(bytes, at, this.#isString);
      const units = width === 4 ? 2 : 1;
      if (at + width > offset) {
        splitUnits = units;
        break;
      }
      at += width;
      surplus += width - units;
    }
    this.#at = at;
    this.#index = at - surplus;
    return splitUnits;
  }
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** The bytes that `TextDecoder` makes one character of: a valid one, or as much as begins one. */
function widthAt(bytes: Uint8Array, at: number, isString: boolean): number {
  const first = bytes[at];
  const full = first < 0xc2 || first > 0xf4 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  let least = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
  let greatest = first === 0xed && !isString ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
  let width = 1;
  while (width < full && bytes[at + width] >= least && bytes[at + width] <= greatest) {
    least = 0x80;
    greatest = 0xbf;
    width++;
  }
  return width;
}
