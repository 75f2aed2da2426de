/** Prints lines, counts and names as GNU grep does. */

import { isUtf8 } from "node:buffer";
import { LineKind, LineRecord } from "../../abi/index.js";
import { kindOf, nextRecord, type Batch } from "../../lines/batch.js";
import { toOsBytes } from "../../node/os-text.js";
import type { Output } from "../output.js";
import type { Color, Palette } from "./colors.js";
import { isUtf8Locale } from "./locale.js";
import type { Settings } from "./settings.js";

const [NUL, TAB, LINE_FEED, CARRIAGE_RETURN, HYPHEN, COLON] = [0, 9, 10, 13, 0x2d, 0x3a];
/** The digits of the greatest offset that a file can have. */
const WIDEST_NUMBER = 19;

export class Printer {
  /** Something of this file was not printed, because it is not UTF-8. */
  hasSuppressed = false;
  /** Where the last selected line ends in this file. */
  selectedEnd = 0;
  readonly #output: Output;
  readonly #settings: Settings;
  readonly #palette: Palette;
  readonly #needsUtf8: boolean;
  readonly #groupSeparator: string | undefined;
  #hasGroup = false;
  #name = "";
  #nameBytes: Uint8Array | undefined;
  #namesLines = false;
  #numberWidth = 0;
  #selectedLeft = 0;
  /** Where the last line ends in this file, or -1. */
  #lastEnd = -1;
  #mayBeInvalid = false;

  constructor(output: Output, settings: Settings, palette: Palette) {
    this.#output = output;
    this.#settings = settings;
    this.#palette = palette;
    this.#needsUtf8 = settings.binaryFiles !== "text" && isUtf8Locale();
    const hasContext = (settings.context ?? settings.before ?? settings.after) !== undefined;
    this.#groupSeparator = hasContext ? settings.groupSeparator : undefined;
  }

  /** `size` serves to align numbers, and is unknown for a pipe. */
  begin(name: string, namesLines: boolean, size: number | undefined): void {
    const { alignsTabs, numbersLines, maxCount } = this.#settings;
    this.#name = name;
    this.#nameBytes = undefined;
    this.#namesLines = namesLines;
    this.#selectedLeft = maxCount;
    this.#lastEnd = -1;
    this.selectedEnd = 0;
    this.hasSuppressed = false;
    if (!alignsTabs) return;
    this.#numberWidth =
      size === undefined ? WIDEST_NUMBER : String(size + (numbersLines ? 1 : 0)).length;
  }

  /** Lines of a binary file count as a group, though they are not printed. */
  noteHiddenGroup(): void {
    this.#hasGroup = true;
  }

  name(): void {
    this.#fileName();
    this.#output.byte(this.#settings.endsNamesWithNul ? NUL : LINE_FEED);
  }

  count(lines: number): void {
    this.#namePrefix(COLON);
    this.#output.number(lines);
    this.#output.byte(LINE_FEED);
  }

  lines(batch: Batch): void {
    const { words, length, firstOffset } = batch;
    this.#mayBeInvalid = this.#needsUtf8 && !isUtf8(batch.bytes);
    for (let at = 0; at < length; at = nextRecord(words, at)) {
      const kind = kindOf(words, at);
      if (kind === LineKind.Break) continue;
      if (firstOffset + words[at + LineRecord.Start] !== this.#lastEnd) this.#beginGroup();
      this.#lastEnd = firstOffset + words[at + LineRecord.End];
      // Past the limit of -m, a line that matches is just context.
      const isSelected = kind === LineKind.Match && this.#selectedLeft-- > 0;
      if (isSelected) this.selectedEnd = this.#lastEnd;
      if (!this.#settings.onlyMatching) this.#line(batch, at, isSelected);
      else if (isSelected !== this.#settings.inverts) this.#matches(batch, at, isSelected);
    }
  }

  #beginGroup(): void {
    if (this.#hasGroup && this.#groupSeparator !== undefined) {
      const text = toOsBytes(this.#groupSeparator);
      this.#colored(this.#palette.se, text, 0, text.length);
      this.#output.byte(LINE_FEED);
    }
    this.#hasGroup = true;
  }

  #line(batch: Batch, at: number, isSelected: boolean): void {
    const { bytes, words } = batch;
    const { terminator, inverts } = this.#settings;
    const start = words[at + LineRecord.Start];
    const fullEnd = words[at + LineRecord.End];
    const end = bytes[fullEnd - 1] === terminator ? fullEnd - 1 : fullEnd;
    if (!this.#prefix(batch, at, start, end, isSelected)) return;
    const lineColor = isSelected ? this.#palette.sl : this.#palette.cx;
    const matchColor = isSelected ? this.#palette.ms : this.#palette.mc;
    let from = start;
    if (matchColor.start.length > 0 && isSelected !== inverts) {
      for (let span = at + LineRecord.Words; span < nextRecord(words, at); span += 2) {
        if (words[span] === words[span + 1]) continue;
        this.#escape(lineColor.start);
        this.#output.bytes(bytes, from, start + words[span]);
        from = start + words[span + 1];
        this.#colored(matchColor, bytes, start + words[span], from);
      }
    }
    if (lineColor.start.length > 0) {
      const textEnd = bytes[end - 1] === CARRIAGE_RETURN ? end - 1 : end;
      if (textEnd > from) this.#colored(lineColor, bytes, from, (from = textEnd));
    }
    this.#output.bytes(bytes, from, end);
    this.#output.byte(terminator);
  }

  #matches(batch: Batch, at: number, isSelected: boolean): void {
    const { bytes, words } = batch;
    for (let span = at + LineRecord.Words; span < nextRecord(words, at); span += 2) {
      const start = words[at + LineRecord.Start] + words[span];
      const end = words[at + LineRecord.Start] + words[span + 1];
      if (start === end) continue;
      if (!this.#prefix(batch, at, start, end, isSelected)) return;
      this.#colored(isSelected ? this.#palette.ms : this.#palette.mc, bytes, start, end);
      this.#output.byte(this.#settings.terminator);
    }
  }

  /** What goes before a line or a match. Returns false instead if that must not be printed. */
  #prefix(batch: Batch, at: number, start: number, end: number, isSelected: boolean): boolean {
    if (this.#mayBeInvalid && !isUtf8(batch.bytes.subarray(start, end))) {
      this.hasSuppressed = true;
      return false;
    }
    const { numbersLines, showsOffsets, alignsTabs } = this.#settings;
    const separator = isSelected ? COLON : HYPHEN;
    this.#namePrefix(separator);
    if (numbersLines) {
      this.#number(
        this.#palette.ln,
        batch.firstLine + batch.words[at + LineRecord.Index],
        separator,
      );
    }
    if (showsOffsets) this.#number(this.#palette.bn, batch.firstOffset + start, separator);
    if (alignsTabs && start < end && (this.#namesLines || numbersLines || showsOffsets)) {
      this.#output.byte(TAB);
    }
    return true;
  }

  #namePrefix(separator: number): void {
    if (!this.#namesLines) return;
    this.#fileName();
    if (this.#settings.endsNamesWithNul) this.#output.byte(NUL);
    else this.#separator(separator);
  }

  #fileName(): void {
    this.#nameBytes ??= toOsBytes(this.#name);
    this.#colored(this.#palette.fn, this.#nameBytes, 0, this.#nameBytes.length);
  }

  #number(color: Color, value: number, separator: number): void {
    this.#escape(color.start);
    if (this.#numberWidth > 0) this.#output.text(String(value).padStart(this.#numberWidth));
    else this.#output.number(value);
    this.#escape(color.end);
    this.#separator(separator);
  }

  #separator(separator: number): void {
    this.#escape(this.#palette.se.start);
    this.#output.byte(separator);
    this.#escape(this.#palette.se.end);
  }

  #colored(color: Color, bytes: Uint8Array, start: number, end: number): void {
    this.#escape(color.start);
    this.#output.bytes(bytes, start, end);
    this.#escape(color.end);
  }

  #escape(sequence: Uint8Array): void {
    if (sequence.length > 0) this.#output.bytes(sequence);
  }
}
