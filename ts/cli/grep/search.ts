/** Searches one file after another, and keeps what the exit status needs. */

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { endLinesAtNul, findNul } from "../../node/binary.js";
import { boundedReader, type Read } from "../../node/bounded-reader.js";
import { toOsPath } from "../../node/os-text.js";
import { OutputFile } from "../../node/output-file.js";
import type { LineScanner } from "../../lines/line-scanner.js";
import { read, STDIN, STDOUT } from "../blocking.js";
import { Output, OutputError } from "../output.js";
import { printError } from "../process.js";
import type { Palette } from "./colors.js";
import { NAME } from "./flags.js";
import { inputPosition, skipInput } from "./input.js";
import { withShortPath } from "./long-paths.js";
import { describeError } from "./messages.js";
import type { Target } from "./operands.js";
import { Printer } from "./printer.js";
import type { Report, Settings } from "./settings.js";

/** As GNU grep's, since it prints the lines of a binary file up to the buffer with its first NUL. */
const BUFFER_BYTES = 96 << 10;
const IS_OUTPUT = "input file is also the output";

export interface Config {
  readonly settings: Settings;
  readonly scan: LineScanner;
  readonly report: Report;
  readonly palette: Palette;
  readonly hasSeveralOperands: boolean;
  readonly isLineBuffered: boolean;
}

/** A file that is open. */
interface Source {
  readonly file: number;
  readonly name: string;
  readonly isInFolder: boolean;
  /** Reading it never waits for another program. */
  readonly isRegular: boolean;
  /** Where to read, if that is not to move the file's own position. */
  readonly position?: number;
}

export class Search {
  hasSelected = false;
  hasFailed = false;
  readonly #config: Config;
  readonly #output = new Output();
  readonly #printer: Printer;
  readonly #outputFile: OutputFile | undefined;
  /** How many lines were selected before this file's first NUL, if it has had one. */
  #selectedAsText: number | undefined;
  #hasReadAll = false;

  constructor(config: Config) {
    this.#config = config;
    this.#printer = new Printer(this.#output, config.settings, config.palette);
    const mayFeedItself = config.report === "lines" && config.settings.maxCount > 1;
    this.#outputFile = mayFeedItself ? OutputFile.of(STDOUT) : undefined;
  }

  run(targets: Iterable<Target>): void {
    const { settings, isLineBuffered } = this.#config;
    for (const target of targets) {
      if (target.type === "input") this.#attempt(settings.label, () => this.#searchInput());
      else if (target.type === "file") this.#attempt(target.path, () => this.#searchFile(target));
      else this.#reportError(target.message, target.type === "error");
      if (settings.isQuiet && this.hasSelected) break;
      if (isLineBuffered) this.#output.flush();
    }
    this.#output.flush();
  }

  #searchFile({ path, name, isInFolder, isRegular }: Target & { type: "file" }): void {
    if (!isRegular) this.#output.flush();
    const file = withShortPath(path, (short) => {
      if (this.#outputFile?.is(short, name)) throw new Error(IS_OUTPUT);
      return openSync(toOsPath(short), "r");
    });
    try {
      this.#search({ file, name: path, isInFolder, isRegular });
    } finally {
      closeSync(file);
    }
  }

  #searchInput(): void {
    const { settings, scan, report } = this.#config;
    const { label: name, maxCount } = settings;
    if (this.#outputFile?.isOpenAs(STDIN)) throw new Error(IS_OUTPUT);
    const isRegular = fstatSync(STDIN).isFile();
    const position = isRegular && maxCount < Infinity ? inputPosition() : undefined;
    this.#search({ file: STDIN, name, isInFolder: false, isRegular, position });
    if (settings.isQuiet || report.startsWith("name")) return;
    if (scan.matchedLines < maxCount) {
      // Whoever writes the input must not fail just because a match was enough for us.
      this.#output.flush();
      if (position !== undefined || !this.#hasReadAll) skipInput(Infinity);
    } else if (position !== undefined) {
      skipInput(report === "lines" ? this.#printer.selectedEnd : scan.bytesSearched);
    }
  }

  #search(source: Source): void {
    const { settings, scan, report, hasSeveralOperands } = this.#config;
    const { namesFiles = hasSeveralOperands || source.isInFolder, alignsTabs } = settings;
    const size = alignsTabs && source.isRegular ? fstatSync(source.file).size : undefined;
    this.#printer.begin(source.name, namesFiles, size);
    this.#attempt(source.name, () => this.#scan(source));
    const isBinary = this.#selectedAsText !== undefined;
    const selected = isBinary && settings.binaryFiles === "without-match" ? 0 : scan.matchedLines;
    this.hasSelected ||= selected > 0;
    if (report === "count") this.#printer.count(selected);
    else if (report === (selected > 0 ? "name-if-matching" : "name-if-not")) this.#printer.name();
    else if (report === "lines" && settings.binaryFiles === "binary") {
      if (this.#hasBinaryMatch) this.#printer.noteHiddenGroup();
      if (this.#hasBinaryMatch || this.#printer.hasSuppressed) {
        this.#printMessage(`${source.name}: binary file matches`);
      }
    }
  }

  get #hasBinaryMatch(): boolean {
    return this.#config.scan.matchedLines > (this.#selectedAsText ?? Infinity);
  }

  #scan(source: Source): void {
    const { scan, report, settings, isLineBuffered } = this.#config;
    const readMore = readerOf(source);
    scan.reset();
    this.#selectedAsText = undefined;
    this.#hasReadAll = false;
    while (!scan.isDone) {
      if (isLineBuffered || !source.isRegular) this.#output.flush();
      const isBinary = this.#feed(readMore);
      if (isBinary && settings.binaryFiles === "without-match") return;
      for (let batch; (batch = scan.next());) if (!isBinary) this.#printer.lines(batch);
      if (report === "lines" && this.#hasBinaryMatch) return;
    }
  }

  /** Reads a buffer into the scan. Returns whether the file has had a NUL so far. */
  #feed(readMore: Read): boolean {
    const { scan, settings } = this.#config;
    const room = scan.room(BUFFER_BYTES);
    const count = readMore(room);
    const { terminator, binaryFiles } = settings;
    if (terminator !== 0 && binaryFiles !== "text") {
      const bytes = room.subarray(0, count);
      const nul = findNul(bytes);
      if (nul >= 0) {
        this.#selectedAsText ??= scan.matchedLines;
        endLinesAtNul(bytes, nul, terminator);
      }
    }
    this.#hasReadAll = count === 0;
    if (count === 0) scan.end();
    else scan.commit(count);
    return this.#selectedAsText !== undefined;
  }

  /** What goes wrong with one file does not end the search. */
  #attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (error instanceof OutputError) throw error;
      const message = `${name}: ${describeError(error)}`;
      this.#reportError(message, true);
      // -s is about files, and this means that matches may be missing.
      if (error instanceof RangeError && this.#config.settings.hidesErrors)
        this.#printMessage(message);
    }
  }

  #reportError(message: string, isError: boolean): void {
    this.hasFailed ||= isError;
    if (!this.#config.settings.hidesErrors) this.#printMessage(message);
  }

  #printMessage(message: string): void {
    this.#output.flush();
    printError(NAME, message);
  }
}

function readerOf({ file, position }: Source): Read {
  return boundedReader(file, (into) => {
    if (position === undefined) return read(file, into);
    const count = readSync(file, into, { position });
    position += count;
    return count;
  });
}
