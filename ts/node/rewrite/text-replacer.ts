/** Replaces the matches that a line search of a text reports. */

import { isUtf8 } from "node:buffer";
import { CaptureRecord, Goal, LineRecord } from "../../abi/index.js";
import { NO_GROUPS } from "../../binding/description.js";
import type { Source } from "../../binding/encode.js";
import { Program } from "../../binding/program.js";
import { wrongType } from "../../core/check.js";
import { iterationOver } from "../../core/engine-feeds.js";
import { wholeOf } from "../../core/iteration.js";
import { captureWords } from "../../core/records.js";
import { groupsAt, nextRecord } from "../../lines/batch.js";
import { GroupFinder } from "../../lines/group-finder.js";
import { LineRecords } from "../../lines/line-records.js";
import { LineScanner } from "../../lines/line-scanner.js";
import type { LineSearch } from "../../lines/query.js";
import { isContinuation } from "../../lines/utf8.js";
import { capturesAt, type Captures } from "../../regex/captures.js";
import type { Output } from "../../regex/output.js";
import { computerFor, replacerFor } from "../../regex/replace.js";
import { Editor, type Change } from "./change.js";
import { leftAlone } from "./errors.js";

export interface ReplacerOptions {
  readonly preservesCase?: boolean | undefined;
  /** The most replacements in one text. With none, only its growth is limited. */
  readonly resultLimit?: number | undefined;
}

/** The `CaptureRecord`s in `words` from `start` to `end`. Their offsets count from `origin` in the text. */
interface Matches {
  readonly words: Int32Array;
  readonly start: number;
  readonly end: number;
  readonly origin: number;
}

/** Those of one reported line. */
interface Line extends Matches {
  readonly records: LineRecords;
  readonly record: number;
}

/** Inserts the replacement of a match, given where its record is and its index. */
type Insert = (at: number, index: number) => void;

const MAX_CHAR_BYTES = 4;
const MATCHES_AT_ONCE = 4096;

export class TextReplacer {
  readonly #program: Program;
  readonly #scanner: LineScanner;
  readonly #finder: GroupFinder;
  readonly #tables: Pick<Program, "groups">;
  readonly #compute: (captures: Captures) => Source;
  /** Absent for a function. */
  readonly #template: string | undefined;
  readonly #options: ReplacerOptions;

  constructor(query: LineSearch, replacement: unknown, options: ReplacerOptions) {
    if (typeof replacement !== "string" && typeof replacement !== "function")
      throw wrongType("replacement", "a template or a function", replacement);
    const rules = { ...query.rules, binary: "ignore", report: "groups" } as const;
    this.#program = Program.of(query.patterns, query.settings);
    this.#scanner = new LineScanner(this.#program, rules);
    this.#finder = new GroupFinder(query);
    this.#tables = { groups: this.#scanner.tables ?? [NO_GROUPS] };
    this.#compute = computerFor(replacement, this.#tables, "", options.preservesCase ?? false);
    this.#template = typeof replacement === "string" ? replacement : undefined;
    this.#options = options;
  }

  replaceIn(text: Buffer): Change {
    const editor = new Editor(text, this.#options.resultLimit);
    const lines = this.#linesOf(text);
    if (this.#template === undefined) {
      for (const line of lines) replaceEach(line, text, editor, this.#byFunction(line, editor));
    } else {
      const insertFor = this.#byTemplate(this.#template, text, editor);
      const all = this.#finder.query.rules.acrossLines ? this.#withAllGroups(lines, text) : lines;
      for (const matches of all) replaceEach(matches, text, editor, insertFor(matches));
    }
    return editor.finish();
  }

  *#linesOf(text: Buffer): Generator<Line> {
    const scanner = this.#scanner;
    scanner.reset(text);
    for (let batch; (batch = scanner.next()) !== undefined;) {
      const { bytes, words, length, firstOffset } = batch;
      const records = new LineRecords(
        { words, bytes, tables: scanner.tables },
        "bytes",
        this.#finder,
      );
      for (let record = 0, end; record < length; record = end) {
        const origin = firstOffset + words[record + LineRecord.Start];
        end = nextRecord(words, record);
        yield { words, start: groupsAt(words, record), end, origin, records, record };
      }
    }
  }

  /** The same matches again, since a line's record lacks a group of a look-around that lies on another. */
  *#withAllGroups(lines: Iterable<Line>, text: Buffer): Generator<Matches> {
    let left = 0;
    for (const { words, record } of lines) left += words[record + LineRecord.SpanCount];
    const iteration = iterationOver(this.#program, text, wholeOf(text));
    while (left > 0 && !iteration.isDone) {
      const { count, words, start, end } = iteration.advance(
        Goal.Captures,
        Math.min(left, MATCHES_AT_ONCE),
      );
      left -= count;
      yield { words, start, end, origin: 0 };
    }
  }

  /** A template copies the bytes of its groups, valid or not. */
  #byTemplate(source: string, text: Buffer, editor: Editor): (matches: Matches) => Insert {
    const [tables, { preservesCase = false }] = [this.#tables, this.#options];
    let origin = 0;
    const output: Output = {
      keep: (start, end) => editor.insert(text, origin + start, origin + end),
      add: (piece) => editor.insert(piece as Uint8Array),
    };
    const copy = replacerFor(
      checkEncodable(source),
      preservesCase,
      tables,
      text,
      output,
      (words, at) => capturesAt(tables, text, words, at, origin),
    );
    return (matches) => {
      origin = matches.origin;
      return (at) =>
        typeof copy === "function" ? copy(matches.words, at) : editor.insert(copy as Uint8Array);
    };
  }

  /** A function is given text, as in a search, where a U+FFFD may stand for bytes that it cannot give back. */
  #byFunction({ records, words, record }: Line, editor: Editor): Insert {
    const start = words[record + LineRecord.Start];
    const matches = records.matches(record, start, records.text(record, start));
    let isValid: boolean | undefined;
    return (_, index) => {
      const piece = checkEncodable(this.#compute(matches[index]) as string);
      if (piece.includes("\ufffd") && !(isValid ??= isUtf8(records.bytes(record, start))))
        throw leftAlone("cannot-encode", "a replacement has bytes that are not utf-8");
      editor.insert(Buffer.from(piece));
    };
  }
}

function replaceEach(matches: Matches, text: Buffer, editor: Editor, insert: Insert): void {
  const { words, origin } = matches;
  for (
    let at = matches.start, index = 0;
    at < matches.end;
    at += captureWords(words, at), index++
  ) {
    const start = origin + words[at + CaptureRecord.Start];
    const end = origin + words[at + CaptureRecord.End];
    if (start === end && isInsideCharacter(text, start)) continue;
    editor.remove(start, end);
    insert(at, index);
  }
}

function checkEncodable(text: string): string {
  if (!text.isWellFormed()) throw leftAlone("cannot-encode", "a replacement has a lone surrogate");
  return text;
}

/** A pattern for bytes has empty matches there, and a replacement would break the character. */
function isInsideCharacter(text: Buffer, at: number): boolean {
  if (!isContinuation(text[at])) return false;
  let start = at;
  while (start > 0 && at - start < MAX_CHAR_BYTES && isContinuation(text[start])) start--;
  for (let end = at + 1; end <= start + MAX_CHAR_BYTES; end++)
    if (isUtf8(text.subarray(start, end))) return true;
  return false;
}
