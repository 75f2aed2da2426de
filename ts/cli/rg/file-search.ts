/** Searches one file after another, and prints what it finds. */

import { closeSync, fstatSync, openSync } from "node:fs";
import { Program } from "../../binding/program.js";
import { toOsPath } from "../../node/os-text.js";
import type { FileEntry } from "../../node/walker.js";
import { NO_BYTES } from "../../search/decode.js";
import type { LineRules, Query } from "../../search/matcher.js";
import { LineScan } from "../../search/scan.js";
import { read, STDIN } from "../blocking.js";
import type { Output } from "../output.js";
import { filterOf, type Pieces } from "./filters.js";
import { type BinaryRule, decodingOf, HEAD_BYTES, Intake } from "./intake.js";
import { LineEnd } from "./line.js";
import { type Plan, STANDARD_INPUT } from "./plan.js";
import { JsonPrinter } from "./print/json.js";
import { fileSeparator, LinePrinter } from "./print/lines.js";
import type { Printer } from "./print/printer.js";
import { SummaryPrinter } from "./print/summary.js";
import { addTotals, Totals } from "./print/totals.js";
import { RecordReader } from "./records.js";
import { Relay } from "./relay.js";
import { Replacer } from "./replace.js";

/** With the unfinished line before it, this much is still one block for the scan. */
export const READ_BYTES = 120 << 10;
export const INPUT_NAME = "<stdin>";

/** A file that is open, of which the first bytes have been looked at but not yet taken in. */
export interface LargeFile {
  readonly descriptor: number;
  readonly size: number;
  readonly binary: BinaryRule;
}

/** May search a large file in parts, for `relay`. If it returns nothing, the file is read as usual. */
export type Splitter = (file: LargeFile, search: FileSearch) => Promise<void> | undefined;

export function isInput({ path, depth }: FileEntry): boolean {
  return depth === 0 && path === STANDARD_INPUT;
}

export class FileSearch {
  totals = new Totals();
  hasSucceeded = false;
  /** Whether the first thing that was printed is to be set apart from any earlier output. */
  opening: "separated" | "joined" | undefined;
  readonly scan: LineScan;
  readonly intake: Intake;
  readonly records: RecordReader;
  readonly relay: Relay;
  readonly #plan: Plan;
  readonly #rules: LineRules;
  readonly #output: Output;
  readonly #printer: Printer;
  readonly #filter: (path: string) => Pieces | undefined;
  readonly #splitter: Splitter | undefined;
  readonly #separator: Uint8Array;
  #skipsBinary = false;
  #startedAt = 0;
  #writtenBefore = 0;

  constructor(plan: Plan, query: Query, output: Output, splitter?: Splitter) {
    const program = Program.of(query.patterns, query.settings);
    this.#plan = plan;
    this.#output = output;
    this.#printer = this.#makePrinter(program, query.rules.acrossLines);
    const rules = (this.#rules = narrow(query.rules, plan, this.#printer));
    this.scan = new LineScan(program, rules);
    this.intake = new Intake(this.scan, rules.terminator);
    this.relay = new Relay(plan, this.#printer);
    this.records = new RecordReader(plan, program, rules, this.relay);
    this.#filter = filterOf(plan);
    this.#separator = fileSeparator(plan);
    const isEachLineOnItsOwn =
      rules.before + rules.after === 0 && rules.maxCount === Infinity && !plan.stopOnNonmatch;
    const canSplit = isEachLineOnItsOwn && !rules.acrossLines && !program.backtracks;
    this.#splitter = canSplit ? splitter : undefined;
  }

  /** Only a file that needs a filter, or is split among threads, is searched asynchronously. */
  search(file: FileEntry): Promise<void> | undefined {
    if (this.#plan.stats) this.#startedAt = process.uptime();
    this.#writtenBefore = this.#written;
    this.#printer.begin(isInput(file) ? INPUT_NAME : file.path);
    if (isInput(file)) return this.#searchOpen(file, STDIN, false);
    const pieces = this.#filter(file.path);
    if (pieces) return this.#searchPieces(file, pieces);
    const descriptor = openSync(toOsPath(file.path), "r");
    let parts: Promise<void> | undefined;
    try {
      parts = this.#searchOpen(file, descriptor, file.depth > 0 || fstatSync(descriptor).isFile());
    } finally {
      if (parts === undefined) closeSync(descriptor);
    }
    return parts?.finally(() => closeSync(descriptor));
  }

  /** Says that a file's output follows, and returns how many bytes were printed to set it apart. */
  announce(isSeparated: boolean): number {
    const isFirst = this.opening === undefined;
    this.opening ??= isSeparated ? "separated" : "joined";
    if (isFirst || !isSeparated) return 0;
    this.#output.bytes(this.#separator);
    return this.#separator.length;
  }

  /** A pipe's lines are searched as they come, but a regular file is never waited for. */
  #searchOpen(file: FileEntry, descriptor: number, isRegular: boolean): Promise<void> | undefined {
    for (let isFirst = true; ; isFirst = false) {
      if (isFirst) this.scan.reset();
      const room = this.scan.room(READ_BYTES);
      let filled = read(descriptor, room);
      let hasEnded = filled === 0;
      while (isRegular && !hasEnded && filled < room.length) {
        const count = read(descriptor, room, filled);
        hasEnded = count === 0;
        filled += count;
      }
      const bytes = room.subarray(0, filled);
      if (isFirst) {
        const { binary, dropped, isDecoded } = this.#begin(file, bytes, isRegular);
        const mayBeLarge = isRegular && !hasEnded && !isDecoded;
        const parts =
          mayBeLarge &&
          this.#splitter?.({ descriptor, size: fstatSync(descriptor).size, binary }, this);
        if (parts) return parts.then(() => this.#end());
        this.intake.takeInPlace(dropped > 0 ? bytes.subarray(dropped) : bytes);
      } else {
        this.intake.takeInPlace(bytes);
      }
      if (hasEnded) this.intake.end();
      if (!this.#drain()) break;
    }
    this.#endScan();
    return undefined;
  }

  async #searchPieces(file: FileEntry, pieces: Pieces): Promise<void> {
    const begin = (head: Uint8Array): Uint8Array =>
      head.subarray(this.#begin(file, head, false).dropped);
    let hasBegun = false;
    try {
      for await (const piece of pieces) {
        this.intake.take(hasBegun ? piece : begin(piece));
        hasBegun = true;
        // Whether the file is binary must not depend on how its bytes arrive.
        if (this.intake.length >= HEAD_BYTES && !this.#drain()) {
          this.#endScan();
          return;
        }
      }
    } catch (error) {
      // The lines before the damage are still worth having.
      if (hasBegun && this.intake.length < HEAD_BYTES) this.#drain();
      throw error;
    }
    if (!hasBegun) begin(NO_BYTES);
    this.intake.end();
    this.#drain();
    this.#endScan();
  }

  #begin(file: FileEntry, head: Uint8Array, isRegular: boolean) {
    const plan = this.#plan;
    const decoding = decodingOf(plan.encoding, head);
    this.#skipsBinary = plan.binary === "skip" && file.depth > 0;
    const binary: BinaryRule = {
      action: plan.binary === "text" ? "none" : this.#skipsBinary ? "skip" : "note",
      isLazy: this.#rules.acrossLines || (plan.isMapped && isRegular && !decoding),
    };
    this.intake.begin(binary, decoding?.decoder);
    this.relay.begin(binary);
    return { binary, dropped: decoding?.dropped ?? 0, isDecoded: decoding !== undefined };
  }

  /** Searches what has been taken in. Returns whether more is wanted. */
  #drain(): boolean {
    const { scan, relay } = this;
    relay.noteNul(this.intake.nulOffset);
    for (let batch; !relay.isStopped && (batch = scan.next()) !== undefined;)
      this.records.read(batch);
    // A line that is never finished must not hide its NUL, or /dev/zero would fill the memory.
    relay.reach(scan.isDone ? scan.bytesSearched : this.intake.length);
    this.flushIfLineBuffered();
    return !relay.isStopped && !scan.isDone;
  }

  flushIfLineBuffered(): void {
    if (this.#plan.isLineBuffered) this.#output.flush();
  }

  #endScan(): void {
    const { scan, relay } = this;
    if (this.#rules.report === "count") relay.totals.matchedLines = scan.matchedLines;
    relay.totals.bytesSearched = this.#rules.acrossLines
      ? relay.bytesSearched(this.intake.length, false)
      : relay.bytesSearched(scan.bytesSearched, relay.isStopped || scan.hasStopped);
    this.#end();
  }

  #end(): void {
    const { totals, hasMetNul, nulOffset } = this.relay;
    const binaryOffset = hasMetNul ? nulOffset : undefined;
    const printsLines = !(this.#printer instanceof SummaryPrinter);
    const printed = (): number => (printsLines ? this.#written - this.#writtenBefore : 0);
    totals.searches = 1;
    totals.searchesWithMatch = totals.matchedLines > 0 ? 1 : 0;
    totals.bytesPrinted = printed();
    if (this.#plan.stats) totals.milliseconds = 1000 * (process.uptime() - this.#startedAt);
    const outcome = { totals, binaryOffset, skipsBinary: this.#skipsBinary };
    if (this.#printer.end(outcome)) this.hasSucceeded = true;
    // A notice of binary data counts, but the message that carries the count cannot.
    if (this.#printer.printsRawLines) totals.bytesPrinted = printed();
    addTotals(this.totals, totals);
    this.flushIfLineBuffered();
  }

  /** As `--stats` counts it. */
  get #written(): number {
    return this.#output.written - this.#output.escapeBytes;
  }

  #makePrinter(program: Program, spansLines: boolean): Printer {
    const [plan, output] = [this.#plan, this.#output];
    if (plan.quiet || (plan.mode !== "lines" && plan.mode !== "json")) {
      return new SummaryPrinter(plan, output, spansLines);
    }
    const replacer =
      plan.replacement === undefined
        ? undefined
        : new Replacer(plan.replacement, program, new LineEnd(plan.lineEnd), spansLines);
    if (plan.mode === "json") return new JsonPrinter(plan, output, replacer);
    const announce = (isSeparated: boolean): void => {
      const length = this.announce(isSeparated);
      // With threads, ripgrep does not count separators as printed.
      if (!plan.isSerial) this.#writtenBefore += length;
    };
    return new LinePrinter(plan, output, { spansLines, replacer, announce });
  }
}

/** Asks the scan for no more than the printer has use for. */
function narrow(rules: LineRules, plan: Plan, printer: Printer): LineRules {
  const isSummary = printer instanceof SummaryPrinter;
  const isCount = !plan.quiet && (plan.mode === "count" || plan.mode === "count-matches");
  const wantsOne = isSummary && !isCount && !plan.stats;
  const maxCount = wantsOne ? 1 : rules.maxCount;
  // Only spans show the matches in the context after the last match, or those that -U -m counts.
  const countsSpans = !wantsOne && maxCount < Infinity && (rules.after > 0 || rules.acrossLines);
  const isBareCount = maxCount === Infinity && !plan.stopOnNonmatch && !rules.acrossLines;
  const least = printer.needs === "count" && !isBareCount ? "lines" : printer.needs;
  const after = isSummary && !countsSpans ? 0 : rules.after;
  return {
    ...rules,
    ...(isSummary && { before: 0, passthru: false }),
    after: Math.max(after, plan.stopOnNonmatch && !wantsOne ? 1 : 0),
    maxCount,
    binary: "ignore",
    report: countsSpans ? "spans" : least,
    countsLines: plan.lineNumber && !isSummary,
  };
}
