/** The stages between a file's bytes and the printer: intake, scan, records and relay. */

import type { Program } from "../../binding/program.js";
import type { Decoder } from "../../search/decode.js";
import type { LineRules } from "../../search/matcher.js";
import { LineScan } from "../../search/scan.js";
import type { Output } from "../output.js";
import { type BinaryRule, Intake } from "./intake.js";
import { isSummary, type Plan } from "./plan.js";
import type { Printer } from "./print/printer.js";
import { RecordReader } from "./records.js";
import { Relay } from "./relay.js";

/** With the unfinished line before it, this much is still one block for the scan. */
export const READ_BYTES = 120 << 10;

export class Pipeline {
  readonly rules: LineRules;
  readonly intake: Intake;
  readonly scan: LineScan;
  readonly records: RecordReader;
  readonly relay: Relay;
  binary: BinaryRule = { action: "none", isLazy: false };
  readonly #plan: Plan;
  readonly #output: Output;
  readonly #isEachLineOnItsOwn: boolean;
  #isDecoded = false;
  #isSplit = false;

  constructor(plan: Plan, program: Program, asked: LineRules, printer: Printer, output: Output) {
    const rules = (this.rules = narrow(asked, plan, printer));
    this.scan = new LineScan(program, rules);
    this.intake = new Intake(this.scan, rules);
    this.relay = new Relay(plan, printer);
    this.records = new RecordReader(plan, program, rules, this.relay);
    this.#plan = plan;
    this.#output = output;
    const hasState = rules.before + rules.after > 0 || rules.maxCount < Infinity;
    // The backtracker may fail, and must then name the right line.
    this.#isEachLineOnItsOwn = !hasState && !rules.acrossLines && !program.backtracks;
  }

  /** Whether ranges of this file's lines could be searched apart from each other. */
  get canSplit(): boolean {
    return this.#isEachLineOnItsOwn && !this.#isDecoded;
  }

  begin(binary: BinaryRule, decoder: Decoder | undefined): void {
    this.binary = binary;
    this.#isDecoded = decoder !== undefined;
    this.#isSplit = false;
    this.intake.begin(binary, decoder);
    this.relay.begin(binary);
  }

  /** Searches what has been taken in. Returns whether more is wanted. */
  drain(): boolean {
    const { scan, relay } = this;
    relay.noteNul(this.intake.nulOffset);
    for (let batch; !relay.isStopped && (batch = scan.next()) !== undefined;)
      this.records.read(batch);
    // A line that is never finished must not hide its NUL.
    relay.reach(scan.isDone ? scan.bytesSearched : this.intake.length);
    this.flushIfLineBuffered();
    return !relay.isStopped && !scan.isDone;
  }

  flushIfLineBuffered(): void {
    if (this.#plan.isLineBuffered) this.#output.flush();
  }

  /** Leaves the rest of the file, and of its totals, to the caller. */
  split(): { offset: number; lines: number } {
    this.settleTotals();
    this.#isSplit = true;
    return { offset: this.scan.bytesSearched, lines: this.scan.lineNumber - 1 };
  }

  settleTotals(): void {
    const { scan, relay, rules } = this;
    if (this.#isSplit) return;
    if (rules.report === "count") relay.totals.matchedLines = scan.matchedLines;
    relay.totals.bytesSearched = rules.acrossLines
      ? relay.bytesSearched(this.intake.length, false)
      : relay.bytesSearched(scan.bytesSearched, relay.isStopped || scan.hasStopped);
  }
}

/** Asks the scan for no more than the printer has use for. */
function narrow(rules: LineRules, plan: Plan, printer: Printer): LineRules {
  const showsLines = !isSummary(plan);
  const isCount = !plan.quiet && (plan.mode === "count" || plan.mode === "count-matches");
  const wantsOne = !showsLines && !isCount && !plan.stats;
  const maxCount = wantsOne ? 1 : rules.maxCount;
  // Only spans show the matches in the context after the last match, or those that -U -m counts.
  const countsSpans = !wantsOne && maxCount < Infinity && (rules.after > 0 || rules.acrossLines);
  const isBareCount = maxCount === Infinity && !plan.stopOnNonmatch && !rules.acrossLines;
  const least = printer.needs === "count" && !isBareCount ? "lines" : printer.needs;
  const after = showsLines || countsSpans ? rules.after : 0;
  return {
    ...rules,
    before: showsLines ? rules.before : 0,
    after: plan.stopOnNonmatch && !wantsOne ? Math.max(after, 1) : after,
    passthru: showsLines && rules.passthru,
    maxCount,
    binary: "ignore",
    report: countsSpans ? "spans" : least,
    countsLines: showsLines && plan.lineNumber,
  };
}
