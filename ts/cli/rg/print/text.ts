/** Prints the text of a line: trimmed, coloured, and cut short if it is too long. */

import { fromOsBytes, toOsBytes } from "../../../node/os-text.js";
import type { Output } from "../../output.js";
import { type Line, LineEnd } from "../line.js";
import type { Config } from "../config.js";
import { RESET } from "./colors.js";

export class TextPrinter {
  readonly colorsMatches: boolean;
  readonly #config: Config;
  readonly #output: Output;
  readonly #lineEnd: LineEnd;
  readonly #maxBytes: number;
  readonly #matchStyle: Uint8Array;
  readonly #highlight: Uint8Array | undefined;
  readonly #reset: Uint8Array;

  constructor(config: Config, output: Output) {
    const { palette } = config;
    this.colorsMatches = palette !== undefined && palette.match !== RESET;
    this.#config = config;
    this.#output = output;
    this.#lineEnd = new LineEnd(config.lineEnd);
    this.#maxBytes = config.maxColumns || Infinity;
    this.#matchStyle = Buffer.from(palette?.match ?? "");
    this.#highlight =
      palette && palette.highlight !== RESET ? Buffer.from(palette.highlight) : undefined;
    this.#reset = Buffer.from(palette ? RESET : "");
  }

  /** Prints `start..end` of the line's bytes, in which spans `first..last` are to stand out. */
  print(line: Line, start: number, end: number, first: number, last: number): void {
    const { bytes } = line;
    const isPlain = !this.colorsMatches || line.spanCount === 0;
    start = this.trim(line, start, end);
    if (!isPlain) {
      this.printMarked(line, start, end, first, last);
      return;
    }
    if (this.isTooLong(start, end)) {
      this.printNotice(line, start, end, 0, line.spanCount);
      return;
    }
    this.#output.bytes(bytes, start, end);
    if (end === start || bytes[end - 1] !== this.#lineEnd.byte) this.endLine();
  }

  /** As `print`, but the line's own terminator gives way to the usual one. */
  printMarked(line: Line, start: number, end: number, first: number, last: number): void {
    if (this.isTooLong(start, end)) {
      this.printNotice(line, start, end, first, last);
      return;
    }
    this.#mark(line, start, end, first, last);
    this.endLine();
  }

  /** Prints a part of a match, on its own account and with no regard to any highlight. */
  printMatch(line: Line, start: number, end: number): void {
    this.#output.escape(this.#matchStyle);
    this.#output.bytes(line.bytes, start, end);
    this.#output.escape(this.#reset);
  }

  trim(line: Line, start: number, end: number): number {
    return this.#config.trim ? this.#lineEnd.skipSpace(line.bytes, start, end) : start;
  }

  isTooLong(start: number, end: number): boolean {
    return end - start > this.#maxBytes;
  }

  printNotice(line: Line, start: number, end: number, first: number, last: number): void {
    const { maxColumnsPreview, maxColumns, onlyMatching } = this.#config;
    if (maxColumnsPreview) {
      const cut = start + lengthOfGraphemes(line.bytes.subarray(start, end), maxColumns);
      this.#mark(line, start, cut, first, last);
      const more = firstSpanFrom(line, end, first, last) - firstSpanFrom(line, cut, first, last);
      const count = `${more} more ${more === 1 ? "match" : "matches"}`;
      this.#output.text(` [... ${first === last ? "omitted end of long line" : count}]`);
    } else if (line.spanCount === 0 || onlyMatching) {
      this.#output.text(`[Omitted long ${line.isMatch ? "matching" : "context"} line]`);
    } else {
      this.#output.text(`[Omitted long line with ${line.spanCount} matches]`);
    }
    this.endLine();
  }

  endLine(): void {
    this.#output.bytes(this.#lineEnd.bytes);
  }

  /** Matches that touch share one stretch of colour. */
  #mark(line: Line, start: number, end: number, first: number, last: number): void {
    const { bytes, spans } = line;
    const output = this.#output;
    end = this.#lineEnd.strip(bytes, start, end);
    if (first === last) {
      output.bytes(bytes, start, end);
      return;
    }
    const highlight = line.isMatch ? this.#highlight : undefined;
    if (highlight) output.escape(highlight);
    // The match before the first to start in the text may reach into it.
    let span = Math.max(first, firstSpanFrom(line, start, first, last) - 1);
    while (span < last && spans[2 * span] < end) {
      const from = Math.max(start, spans[2 * span]);
      let to = spans[2 * span + 1];
      for (span++; span < last && spans[2 * span] === to; span++) to = spans[2 * span + 1];
      to = Math.min(to, end);
      if (to <= from) continue;
      output.bytes(bytes, start, from);
      output.escape(this.#matchStyle);
      output.bytes(bytes, from, to);
      output.escape(highlight ?? this.#reset);
      start = to;
    }
    output.bytes(bytes, start, end);
    if (highlight) output.escape(this.#reset);
  }
}

/** The first span of `first..last` that starts at `at` or later. */
function firstSpanFrom({ spans }: Line, at: number, first: number, last: number): number {
  while (first < last) {
    const middle = (first + last) >>> 1;
    if (spans[2 * middle] < at) first = middle + 1;
    else last = middle;
  }
  return first;
}

let segmenter: Intl.Segmenter | undefined;

/** The bytes that the first `count` characters take, as a reader would count characters. */
function lengthOfGraphemes(bytes: Uint8Array, count: number): number {
  const isSimple = (byte: number): boolean => byte < 0x80 && byte !== 13;
  if (bytes.subarray(0, count + 1).every(isSimple)) return Math.min(count, bytes.length);
  segmenter ??= new Intl.Segmenter();
  // Segmenting takes time for all of its text, of which a long line needs little.
  for (let size = 4 * count + 4; ; size *= 4) {
    const text = fromOsBytes(bytes.subarray(0, size));
    let seen = 0;
    for (const { index } of segmenter.segment(text)) {
      if (seen++ < count) continue;
      const length = toOsBytes(text.slice(0, index)).length;
      // What follows may be only the start of a character that joins the last.
      if (length + 4 <= size) return length;
      break;
    }
    if (size >= bytes.length + 4) return bytes.length;
  }
}
