/**
 * Writes a change as a unified diff. The edits say where the texts differ, so nothing is searched for,
 * and the lines are bytes, so that the diff applies to a file in any encoding.
 */

import { isAbsolute, parse, relative, sep } from "node:path";
import { ByteBuilder } from "../../regex/byte-builder.js";
import { toOsBytes } from "../os-text.js";
import { bufferOf, type Change, type Edit } from "./change.js";

const LINE_FEED = 10;
const CONTEXT_LINES = 3;
const NO_NEWLINE = Buffer.from("\\ No newline at end of file\n");

/** What goes before each kind of line, and after any. */
export type DiffColors = Readonly<Record<"name" | "range" | " " | "-" | "+" | "end", string>>;

const PLAIN: DiffColors = { name: "", range: "", " ": "", "-": "", "+": "", end: "" };

/** An edit of whole lines. */
type Block = Edit;

/** `names` are those of one file, as `nameInDiff` gives them. */
export function unifiedDiff(names: readonly string[], change: Change, colors = PLAIN): Buffer {
  const hunks = new HunkWriter(change, colors).write();
  // With no `diff --git` line, git takes the names to start in the working directory, as patch does.
  const header = (marker: string, name: string) =>
    Buffer.from(`${colors.name}${marker} ${quoted(name)}${colors.end}\n`);
  return Buffer.concat(
    names.flatMap((name) => [header("---", `a/${name}`), header("+++", `b/${name}`), hunks]),
  );
}

/** Both paths are real. Neither git nor patch takes `..`, so a file elsewhere is named from the root. */
export function nameInDiff(folder: string, path: string): string {
  const within = relative(folder, path);
  const isOutside = within.startsWith(`..${sep}`) || isAbsolute(within);
  return (isOutside ? path.slice(parse(path).root.length) : within).replaceAll(sep, "/");
}

/** As git writes a name: a tab ends one that has a space, and odd ones are in C's quotes. */
function quoted(name: string): string {
  const escaped = Array.from(name, (char) => {
    if (char === '"' || char === "\\") return `\\${char}`;
    if (char >= " " && char !== "\x7f" && char.isWellFormed()) return char;
    return `\\${toOsBytes(char)[0].toString(8).padStart(3, "0")}`;
  }).join("");
  if (escaped !== name || name !== name.trimEnd()) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

class HunkWriter {
  readonly #change: Change;
  readonly #output = new ByteBuilder(new Uint8Array(0));
  readonly #colors: DiffColors;
  readonly #prefixes: Record<" " | "-" | "+", Buffer>;
  readonly #ending: Buffer;
  /** The last hunk's ends, and how many lines lie before them. */
  #old = { offset: 0, lines: 0 };
  #new = { offset: 0, lines: 0 };

  constructor(change: Change, colors: DiffColors) {
    this.#change = change;
    this.#colors = colors;
    const prefix = (sign: " " | "-" | "+") => Buffer.from(colors[sign] + sign);
    this.#prefixes = { " ": prefix(" "), "-": prefix("-"), "+": prefix("+") };
    this.#ending = Buffer.from(`${colors.end}\n`);
  }

  write(): Buffer {
    const { before } = this.#change;
    let hunk: Block[] = [];
    for (const block of joined(changedLines(this.#change))) {
      const last = hunk.at(-1);
      if (last !== undefined && block.start > skipLines(before, last.end, 2 * CONTEXT_LINES)) {
        this.#writeHunk(hunk);
        hunk = [];
      }
      hunk.push(block);
    }
    if (hunk.length > 0) this.#writeHunk(hunk);
    return bufferOf(this.#output);
  }

  #writeHunk(blocks: readonly Block[]): void {
    const { before, after } = this.#change;
    const [first, last] = [blocks[0], blocks[blocks.length - 1]];
    let from = first.start;
    for (let line = 0; line < CONTEXT_LINES && from > 0; line++) from = lineStart(before, from - 1);
    const to = skipLines(before, last.end, CONTEXT_LINES);
    const [newFrom, newTo] = [first.newStart - (first.start - from), last.newEnd + (to - last.end)];
    const ranges = `-${range(before, this.#old, from, to)} +${range(after, this.#new, newFrom, newTo)}`;
    this.#output.appendText(`${this.#colors.range}@@ ${ranges} @@${this.#colors.end}\n`);
    for (const { start, end, newStart, newEnd } of blocks) {
      this.#writeLines(" ", before, from, start);
      this.#writeLines("-", before, start, end);
      this.#writeLines("+", after, newStart, newEnd);
      from = end;
    }
    this.#writeLines(" ", before, from, to);
  }

  #writeLines(sign: " " | "-" | "+", text: Buffer, from: number, to: number): void {
    for (let end; from < to; from = end) {
      end = lineEnd(text, from);
      const isEnded = text[end - 1] === LINE_FEED;
      this.#output.append(this.#prefixes[sign]);
      this.#output.append(text, from, isEnded ? end - 1 : end);
      this.#output.append(this.#ending);
      if (!isEnded) this.#output.append(NO_NEWLINE);
    }
  }
}

/** A side of a hunk's header, such as `7,3`. It moves `counted` on to the hunk's end. */
function range(text: Buffer, counted: { offset: number; lines: number }, from: number, to: number) {
  const countTo = (offset: number): number => {
    for (; counted.offset < offset; counted.lines++) counted.offset = lineEnd(text, counted.offset);
    return counted.lines;
  };
  const skipped = countTo(from);
  const count = countTo(to) - skipped;
  return count === 1 ? `${skipped + 1}` : `${count === 0 ? skipped : skipped + 1},${count}`;
}

/** The lines that the edits touch, less those at either end that are as they were. */
function* changedLines(change: Change): Generator<Block> {
  const { before } = change;
  let block: Block | undefined;
  for (const edit of change.edits()) {
    // An edit at the very end belongs to a last line that has no line feed.
    if (block !== undefined && edit.start >= block.end && block.end < before.length) {
      yield trimmed(change, block);
      block = undefined;
    }
    const start = block?.start ?? lineStart(before, edit.start);
    const newStart = block?.newStart ?? edit.newStart - (edit.start - start);
    const end = block !== undefined && edit.end < block.end ? block.end : lineEnd(before, edit.end);
    block = { start, end, newStart, newEnd: edit.newEnd + (end - edit.end) };
  }
  if (block !== undefined) yield trimmed(change, block);
}

function trimmed({ before, after }: Change, { start, end, newStart, newEnd }: Block): Block {
  const isSame = (from: number, to: number, newFrom: number, newTo: number) =>
    to - from === newTo - newFrom && before.compare(after, newFrom, newTo, from, to) === 0;
  while (start < end && newStart < newEnd) {
    const [to, newTo] = [lineEnd(before, start), lineEnd(after, newStart)];
    if (!isSame(start, to, newStart, newTo)) break;
    [start, newStart] = [to, newTo];
  }
  while (start < end && newStart < newEnd) {
    const [from, newFrom] = [lineStart(before, end - 1), lineStart(after, newEnd - 1)];
    if (!isSame(from, end, newFrom, newEnd)) break;
    [end, newEnd] = [from, newFrom];
  }
  return { start, end, newStart, newEnd };
}

/** Makes one block of those that follow each other, and drops the empty ones. */
function* joined(blocks: Iterable<Block>): Generator<Block> {
  let last: Block | undefined;
  for (const block of blocks) {
    if (block.start === block.end && block.newStart === block.newEnd) continue;
    if (last?.end === block.start) {
      last = { ...last, end: block.end, newEnd: block.newEnd };
    } else {
      if (last !== undefined) yield last;
      last = block;
    }
  }
  if (last !== undefined) yield last;
}

/** The start of the line that holds `at`. */
function lineStart(text: Buffer, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf(LINE_FEED, at - 1) + 1;
}

/** The end of that line, after its line feed. */
function lineEnd(text: Buffer, at: number): number {
  return text.indexOf(LINE_FEED, at) + 1 || text.length;
}

function skipLines(text: Buffer, at: number, count: number): number {
  for (let line = 0; line < count; line++) at = lineEnd(text, at);
  return at;
}
