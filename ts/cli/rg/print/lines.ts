/** The usual output: matching lines and their context. */

import type { Output } from "../../output.js";
import { type Line, LineEnd } from "../line.js";
import type { Config } from "../config.js";
import type { Replacer } from "../replace.js";
import { FieldPrinter, NO_COLUMN } from "./fields.js";
import { PathPrinter } from "./path.js";
import type { Outcome, Printer } from "./printer.js";
import { TextPrinter } from "./text.js";

/** What goes between the output of two files. */
export function fileSeparator(config: Config): Uint8Array {
  const { mode, heading, before, after, contextSeparator, lineEnd, isSerial } = config;
  const text = heading ? new Uint8Array(0) : before + after > 0 ? contextSeparator : undefined;
  if (mode !== "lines" || text === undefined) return new Uint8Array(0);
  return Buffer.concat([text, Buffer.from(isSerial ? lineEnd : "\n")]);
}

export class LinePrinter implements Printer {
  readonly needs: "lines" | "spans";
  readonly printsRawLines = true;
  readonly leastMatches = 0;
  readonly #config: Config;
  readonly #output: Output;
  readonly #spansLines: boolean;
  readonly #replacer: Replacer | undefined;
  /** Marks the start of a file's output, and says whether a separator belongs before it. */
  readonly #announce: (isSeparated: boolean) => void;
  readonly #lineEnd: LineEnd;
  readonly #path: PathPrinter;
  readonly #fields: FieldPrinter;
  readonly #text: TextPrinter;
  #hasPrinted = false;

  constructor(
    config: Config,
    output: Output,
    search: { spansLines: boolean; replacer?: Replacer; announce: (isSeparated: boolean) => void },
  ) {
    this.#config = config;
    this.#output = output;
    this.#spansLines = search.spansLines;
    this.#replacer = search.replacer;
    this.#announce = search.announce;
    this.#lineEnd = new LineEnd(config.lineEnd);
    this.#path = new PathPrinter(config, output);
    this.#fields = new FieldPrinter(config, output, this.#path);
    this.#text = new TextPrinter(config, output);
    const { column, onlyMatching, vimgrep, stats, replacement } = config;
    const showsMatches = column || onlyMatching || vimgrep || this.#text.colorsMatches;
    this.needs = showsMatches || stats || replacement !== undefined ? "spans" : "lines";
  }

  begin(path: string): void {
    this.#path.set(path);
    this.#replacer?.reset();
    this.#hasPrinted = false;
  }

  line(found: Line): void {
    if (!this.#hasPrinted) this.#open();
    const line = this.#replacer?.replace(found) ?? found;
    if (this.#spansLines && line.isMatch) this.#printRun(line);
    else this.#printLine(line);
  }

  gap(): void {
    if (this.#config.contextSeparator === undefined) return;
    this.#output.bytes(this.#config.contextSeparator);
    this.#text.endLine();
  }

  end({ stats, binaryOffset, skipsBinary }: Outcome): boolean {
    if (stats.matchedLines === 0) return false;
    if (binaryOffset === undefined) return true;
    if (!this.#hasPrinted) this.#announce(!this.#config.isSerial);
    if (this.#config.withFilename) {
      this.#path.printLinked();
      this.#output.text(": ");
    }
    const what = skipsBinary
      ? "WARNING: stopped searching binary file after match"
      : "binary file matches";
    this.#output.text(`${what} (found "\\0" byte around offset ${binaryOffset})\n`);
    return true;
  }

  #open(): void {
    const { heading, withFilename, nullAfterPath } = this.#config;
    this.#hasPrinted = true;
    this.#announce(true);
    if (!heading || !withFilename) return;
    this.#path.printLinked();
    if (nullAfterPath) this.#output.byte(0);
    else this.#text.endLine();
  }

  #printLine(line: Line): void {
    const { isMatch, number, offset, start, end, spans, spanCount } = line;
    const { onlyMatching, vimgrep } = this.#config;
    if (spanCount === 0 || !(onlyMatching || vimgrep)) {
      const column = spanCount === 0 ? NO_COLUMN : spans[0] - start + 1;
      this.#fields.print(isMatch, number, column, offset);
      this.#text.print(line, start, end, 0, spanCount);
      return;
    }
    for (let span = 0; span < spanCount; span++) {
      const from = spans[2 * span];
      this.#fields.print(isMatch, number, from - start + 1, offset + from - start);
      if (onlyMatching) this.#text.print(line, from, spans[2 * span + 1], span, span + 1);
      else this.#text.print(line, start, end, span, span + 1);
    }
  }

  /** Prints the lines that matches of -U cover. */
  #printRun(run: Line): void {
    const { bytes, spans, spanCount } = run;
    const { onlyMatching, vimgrep } = this.#config;
    const column = spanCount === 0 ? NO_COLUMN : spans[0] - run.start + 1;
    /** The first span that reaches this line or lies beyond it. */
    let span = 0;
    for (let start = run.start, number = run.number; start < run.end; number++) {
      const end = this.#lineEnd.next(bytes, start, run.end);
      while (span < spanCount && spans[2 * span + 1] <= start) span++;
      if (spanCount > 0 && onlyMatching) this.#printMatchesIn(run, number, start, end, span);
      else if (spanCount > 0 && vimgrep) this.#printForEachMatch(run, number, start, end, span);
      else {
        this.#fields.print(true, number, column, run.offset + start - run.start);
        if (spanCount === 0) this.#text.print(run, start, end, 0, 0);
        else this.#text.printMarked(run, this.#text.trim(run, start, end), end, 0, spanCount);
      }
      start = end;
    }
  }

  /** Each piece of a match has the column and offset at which the whole match starts. */
  #printMatchesIn(run: Line, number: number, start: number, end: number, span: number): void {
    const { spans, spanCount } = run;
    end = this.#lineEnd.strip(run.bytes, start, end);
    start = this.#text.trim(run, start, end);
    for (; span < spanCount && spans[2 * span] < end; span++) {
      const [from, to] = [Math.max(start, spans[2 * span]), Math.min(end, spans[2 * span + 1])];
      if (to <= from) continue;
      const distance = spans[2 * span] - run.start;
      this.#fields.print(true, number, distance + 1, run.offset + distance);
      if (this.#text.isTooLong(from, to)) this.#text.printNotice(run, from, to, 0, spanCount);
      else {
        this.#text.printMatch(run, from, to);
        this.#text.endLine();
      }
    }
  }

  /** Prints the line once for each match that starts in it. */
  #printForEachMatch(run: Line, number: number, start: number, end: number, span: number): void {
    const { bytes, spans, spanCount } = run;
    const textEnd = this.#lineEnd.strip(bytes, start, end);
    const textStart = this.#text.trim(run, start, textEnd);
    for (; span < spanCount && spans[2 * span] < end; span++) {
      if (spans[2 * span] < start) continue;
      this.#fields.print(true, number, spans[2 * span] - start + 1, run.offset + start - run.start);
      if (this.#text.isTooLong(textStart, textEnd)) {
        this.#text.printNotice(run, textStart, textEnd, span, span + 1);
        continue;
      }
      const within = (at: number): number => Math.max(textStart, Math.min(textEnd, at));
      const [from, to] = [within(spans[2 * span]), within(spans[2 * span + 1])];
      this.#output.bytes(bytes, textStart, from);
      if (from < to) this.#text.printMatch(run, from, to);
      this.#output.bytes(bytes, to, textEnd);
      this.#text.endLine();
    }
  }
}
