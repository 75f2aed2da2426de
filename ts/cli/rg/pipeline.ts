/** The stages between a file's bytes and the printer: input, scan, records and sink. */

import type { Program } from "../../binding/program.js";
import type { Decoder } from "../../lines/decode.js";
import type { LineRules } from "../../lines/query.js";
import { LineScanner } from "../../lines/line-scanner.js";
import type { Output } from "../output.js";
import { type BinaryRule, InputBuffer } from "./input.js";
import { isSummary, type Config } from "./config.js";
import type { Printer } from "./print/printer.js";
import { RecordReader } from "./records.js";
import { Sink } from "./sink.js";

/** With the unfinished line before it, this much is still one block for the scan. */
export const READ_BYTES = 120 << 10;

export class Pipeline {
  readonly rules: LineRules;
  readonly input: InputBuffer;
  readonly scan: LineScanner;
  readonly records: RecordReader;
  readonly sink: Sink;
  binary: BinaryRule = { action: "none", isLazy: false };
  readonly #config: Config;
  readonly #output: Output;
  readonly #isEachLineOnItsOwn: boolean;
  #isDecoded = false;
  #isSplit = false;

  constructor(
    config: Config,
    program: Program,
    asked: LineRules,
    printer: Printer,
    output: Output,
  ) {
    const rules = (this.rules = narrow(asked, config, printer));
    this.scan = new LineScanner(program, rules);
    this.input = new InputBuffer(this.scan, rules);
    this.sink = new Sink(config, printer);
    this.records = new RecordReader(config, program, rules, this.sink);
    this.#config = config;
    this.#output = output;
    const hasState = rules.before + rules.after > 0 || rules.maxCount < Infinity;
    // A search that fails must name the right line.
    this.#isEachLineOnItsOwn = !hasState && !rules.acrossLines && !program.mayFail;
  }

  /** Whether ranges of this file's lines could be searched apart from each other. */
  get canSplit(): boolean {
    return this.#isEachLineOnItsOwn && !this.#isDecoded;
  }

  begin(binary: BinaryRule, decoder: Decoder | undefined): void {
    this.binary = binary;
    this.#isDecoded = decoder !== undefined;
    this.#isSplit = false;
    this.input.begin(binary, decoder);
    this.sink.begin(binary);
  }

  /** Searches what has been taken in. Returns whether more is wanted. */
  drain(): boolean {
    const { scan, sink } = this;
    sink.noteNul(this.input.nulOffset);
    for (let batch; !sink.isStopped && (batch = scan.next()) !== undefined;)
      this.records.read(batch);
    // A line that is never finished must not hide its NUL.
    sink.reach(scan.isDone ? scan.bytesSearched : this.input.length);
    this.flushIfLineBuffered();
    return !sink.isStopped && !scan.isDone;
  }

  flushIfLineBuffered(): void {
    if (this.#config.isLineBuffered) this.#output.flush();
  }

  /** Leaves the rest of the file, and of its stats, to the caller. */
  split(): { offset: number; lines: number } {
    this.settleStats();
    this.#isSplit = true;
    return { offset: this.scan.bytesSearched, lines: this.scan.lineNumber - 1 };
  }

  settleStats(): void {
    const { scan, sink, rules } = this;
    if (this.#isSplit) return;
    if (rules.report === "count") sink.stats.matchedLines = scan.matchedLines;
    sink.stats.bytesSearched = rules.acrossLines
      ? sink.bytesSearched(this.input.length, false)
      : sink.bytesSearched(scan.bytesSearched, sink.isStopped || scan.hasStopped);
  }
}

/** Asks the scan for no more than the printer has use for. */
function narrow(rules: LineRules, config: Config, printer: Printer): LineRules {
  const showsLines = !isSummary(config);
  const isCount = !config.quiet && (config.mode === "count" || config.mode === "count-matches");
  const wantsOne = !showsLines && !isCount && !config.stats;
  const maxCount = wantsOne ? 1 : rules.maxCount;
  // Only spans show the matches in the context after the last match, or those that -U -m counts.
  const countsSpans = !wantsOne && maxCount < Infinity && (rules.after > 0 || rules.acrossLines);
  const isBareCount = maxCount === Infinity && !config.stopOnNonmatch && !rules.acrossLines;
  const least = printer.needs === "count" && !isBareCount ? "lines" : printer.needs;
  const after = showsLines || countsSpans ? rules.after : 0;
  return {
    ...rules,
    before: showsLines ? rules.before : 0,
    after: config.stopOnNonmatch && !wantsOne ? Math.max(after, 1) : after,
    passthru: showsLines && rules.passthru,
    maxCount,
    binary: "ignore",
    report: countsSpans ? "spans" : least,
    countsLines: showsLines && config.lineNumber,
  };
}
