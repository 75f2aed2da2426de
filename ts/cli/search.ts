/** Searches one file, and prints what ripgrep would. */

import { closeSync, openSync } from "node:fs";
import { LINE_FEED, Printer } from "./io.js";
import { endOfLine, type LineMatcher } from "./line-matcher.js";
import { blocksOfLines, readText, type Text } from "./text.js";

export const STANDARD_INPUT = "-";

export interface Style {
  readonly counts: boolean;
  readonly numbersLines: boolean;
  readonly namesFiles: boolean;
  /** ripgrep would map the files into memory, unless they need decoding. */
  readonly isMapped: boolean;
}

const printer = new Printer();

/** Returns whether a line matched. */
export function searchFile(path: string, matcher: LineMatcher, style: Style): boolean {
  const file = path === STANDARD_INPUT ? 0 : openSync(path, "r");
  try {
    const name = path === STANDARD_INPUT ? "<stdin>" : path;
    return search(readText(file), style.namesFiles ? `${name}:` : "", matcher, style);
  } finally {
    if (path !== STANDARD_INPUT) closeSync(file);
  }
}

function search(text: Text, prefix: string, matcher: LineMatcher, style: Style): boolean {
  const binary = new BinaryWatch(style.isMapped && !text.hasByteOrderMark);
  const numbers = style.numbersLines && !style.counts ? new LineNumbers() : undefined;
  let matchedLines = 0;
  blocks: for (const block of blocksOfLines(binary.watch(text.pieces))) {
    const lines = matcher.find(block);
    matchedLines += lines.length / 2;
    if (style.counts) continue;
    for (let index = 0; index < lines.length; index += 2) {
      const [start, end] = [lines[index], lines[index + 1]];
      if (binary.forbids(block, start, end)) break blocks;
      const head = numbers === undefined ? prefix : `${prefix}${numbers.at(block, start)}:`;
      if (head !== "") printer.add(head);
      printer.addLine(block, start, end);
    }
    binary.pass(block);
    numbers?.pass(block);
    printer.flush();
  }
  if (matchedLines > 0 && style.counts) {
    printer.add(`${prefix}${matchedLines}\n`);
  } else if (matchedLines > 0 && binary.offset !== undefined) {
    const notice = `binary file matches (found "\\0" byte around offset ${binary.offset})\n`;
    printer.add(prefix === "" ? notice : `${prefix} ${notice}`);
  }
  printer.flush();
  return matchedLines > 0;
}

/**
 * Looks for NUL where ripgrep does. In a mapped file that is the first piece and the matching
 * lines. In any other it is everywhere, and each NUL then ends a line.
 */
class BinaryWatch {
  offset: number | undefined;
  readonly #isMapped: boolean;
  #blockOffset = 0;
  /** In the block, from the last matching line on. */
  #nextNul = -1;

  constructor(isMapped: boolean) {
    this.#isMapped = isMapped;
  }

  *watch(pieces: Iterable<Buffer>): Iterable<Buffer> {
    let passed = 0;
    for (const piece of pieces) {
      const nul = this.#isMapped && passed > 0 ? -1 : piece.indexOf(0);
      if (nul >= 0) this.offset ??= passed + nul;
      if (nul >= 0 && !this.#isMapped) {
        for (let at = nul; at < piece.length; at++) if (piece[at] === 0) piece[at] = LINE_FEED;
      }
      passed += piece.length;
      yield piece;
    }
  }

  /** Whether the file is known to be binary, once this matching line is seen. */
  forbids(block: Buffer, start: number, end: number): boolean {
    if (this.#nextNul < start) {
      const nul = block.indexOf(0, start);
      this.#nextNul = nul < 0 ? Infinity : nul;
    }
    if (this.#nextNul < end) this.offset ??= this.#blockOffset + this.#nextNul;
    return this.offset !== undefined;
  }

  pass(block: Buffer): void {
    this.#blockOffset += block.length + 1;
    this.#nextNul = -1;
  }
}

/** Counts lines, through one block after another. */
class LineNumbers {
  #number = 1;
  #start = 0;

  /** The number of the line that begins at `start`, which never moves back. */
  at(block: Buffer, start: number): number {
    for (; this.#start < start; this.#number++) this.#start = endOfLine(block, this.#start) + 1;
    return this.#number;
  }

  pass(block: Buffer): void {
    this.at(block, block.length + 1);
    this.#start = 0;
  }
}
