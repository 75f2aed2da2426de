/** Passes the lines that are found to a printer, by ripgrep's rules on binary data and on stopping. */

import { findNul, HEAD_BYTES } from "../../node/binary.js";
import type { BinaryRule } from "./input.js";
import type { Line } from "./line.js";
import type { Config } from "./config.js";
import type { Printer } from "./print/printer.js";
import { Stats } from "./print/stats.js";

export class Sink {
  stats = new Stats();
  /** The rest of the file is not wanted. */
  isStopped = false;
  /** The first NUL that is known, which may lie beyond the lines so far. */
  nulOffset: number | undefined;
  /** The search has come as far as that NUL. */
  hasMetNul = false;
  readonly #config: Config;
  readonly #printer: Printer;
  #binary: BinaryRule = { action: "none", isLazy: false };
  #isGapDue = false;
  /** Where in the batch's bytes the next NUL lies, or -1 before it has been looked for. */
  #nextNul = -1;
  /** The end of the last line that affected the result. */
  #endOffset = 0;

  constructor(config: Config, printer: Printer) {
    this.#config = config;
    this.#printer = printer;
  }

  begin(binary: BinaryRule): void {
    this.stats = new Stats();
    this.isStopped = this.hasMetNul = this.#isGapDue = false;
    this.nulOffset = undefined;
    this.#endOffset = 0;
    this.#binary = binary;
  }

  noteNul(offset: number | undefined): void {
    this.nulOffset ??= offset;
    if (this.nulOffset === undefined || this.nulOffset >= HEAD_BYTES) return;
    this.hasMetNul = true;
    if (this.#binary.action === "skip") this.isStopped = true;
  }

  /** All whole lines before `offset` have been searched and passed on. */
  reach(offset: number): void {
    if (this.isStopped || this.nulOffset === undefined || this.nulOffset >= offset) return;
    this.hasMetNul = true;
    this.isStopped = this.#binary.action === "skip";
  }

  /** As `--stats` has it, given how far the scan has come. */
  bytesSearched(scanned: number, hasStopped: boolean): number {
    const { action, isLazy } = this.#binary;
    const nul = this.hasMetNul ? (this.nulOffset ?? 0) : Infinity;
    if (action === "skip" && nul < Infinity) return nul < HEAD_BYTES ? 0 : nul;
    return Math.min(hasStopped ? this.#endOffset : scanned, isLazy ? nul : Infinity);
  }

  beginBatch(): void {
    this.#nextNul = -1;
  }

  gap(): void {
    this.#isGapDue = true;
  }

  pass(line: Line): void {
    if (this.#admits(line)) this.#print(line);
  }

  #admits(line: Line): boolean {
    const { action, isLazy } = this.#binary;
    const { stopOnNonmatch, maxCount = Infinity, after, passthru } = this.#config;
    const end = line.offset + line.end - line.start;
    if (this.stats.matchedLines < maxCount) this.#endOffset = end;
    // To show the end of the first run of matches, the scan reports a line of context in any case.
    if (stopOnNonmatch && !line.isMatch && this.stats.matchedLines > 0) {
      this.isStopped = true;
      if (after === 0 && !passthru) return false;
    }
    if (action === "none") return true;
    if (isLazy && !this.hasMetNul) this.#lookForNul(line);
    if (this.nulOffset !== undefined && this.nulOffset < end) {
      this.hasMetNul = true;
    }
    if (!this.hasMetNul || action !== "skip") return true;
    this.isStopped = true;
    return false;
  }

  /** One look through a batch costs less than one for each of its lines. */
  #lookForNul({ bytes, start, end, offset }: Line): void {
    if (this.#nextNul < start) {
      const found = findNul(bytes, start);
      this.#nextNul = found < 0 ? bytes.length : found;
    }
    if (this.#nextNul >= end) return;
    this.nulOffset = Math.min(this.nulOffset ?? Infinity, offset + this.#nextNul - start);
  }

  #print(line: Line): void {
    const printer = this.#printer;
    // ripgrep misses an empty match at the very end of a last line that has no terminator.
    if (line.spanCount > 0 && line.spans[2 * line.spanCount - 2] === line.end) line.spanCount--;
    if (printer.needs !== "spans") line.spanCount = 0;
    if (line.isMatch) {
      this.stats.matchedLines += line.count;
      this.stats.matches += Math.max(line.spanCount, printer.leastMatches);
    }
    if (this.#isGapDue) printer.gap();
    this.#isGapDue = false;
    if (this.hasMetNul && printer.printsRawLines) this.isStopped = true;
    else printer.line(line);
  }
}
