/** Reads the records of a scan as the lines that ripgrep would report. */

import { Goal, LineKind, LineRecord } from "../../abi/index.js";
import { kindOf, nextRecord, type Batch } from "../../lines/batch.js";
import type { Program } from "../../binding/program.js";
import { iterationOver } from "../../core/engine-feeds.js";
import { ALL, wholeOf } from "../../core/iteration.js";
import type { LineRules } from "../../lines/query.js";
import { Line, LineEnd } from "./line.js";
import type { Config } from "./config.js";
import type { Sink } from "./sink.js";

export class RecordReader {
  readonly #program: Program;
  readonly #rules: LineRules;
  readonly #sink: Sink;
  readonly #lineEnd: LineEnd;
  readonly #marksLateMatches: boolean;
  readonly #line = new Line();

  constructor(config: Config, program: Program, rules: LineRules, sink: Sink) {
    // Where ripgrep goes line by line, it looks for no matches after the last that -m allows.
    this.#marksLateMatches = !(
      config.passthru ||
      config.stopOnNonmatch ||
      config.engine === "pcre2" ||
      config.lineEnd === "\0"
    );
    this.#program = program;
    this.#rules = rules;
    this.#sink = sink;
    this.#lineEnd = new LineEnd(config.lineEnd);
  }

  /** With `isPacked`, the bytes are only those of the records, one after another. */
  read({ bytes, words, length, firstLine, firstOffset }: Batch, isPacked = false): void {
    const [line, sink] = [this.#line, this.#sink];
    const hasRuns = this.#rules.acrossLines && !this.#rules.invert;
    // With -U a file is one batch, and -m counts matches and not lines.
    let matchesLeft = this.#rules.maxCount;
    sink.beginBatch();
    line.bytes = bytes;
    line.end = 0;
    for (let at = 0; at < length && !sink.isStopped;) {
      if (kindOf(words, at) === LineKind.Break) {
        sink.gap();
        at = nextRecord(words, at);
        continue;
      }
      line.isMatch = kindOf(words, at) === LineKind.Match;
      line.number = firstLine + words[at + LineRecord.Index];
      line.offset = firstOffset + words[at + LineRecord.Start];
      line.start = line.end = isPacked ? line.end : words[at + LineRecord.Start];
      line.count = line.spanCount = 0;
      at = this.#extend(words, at);
      if (!line.isMatch) {
        this.#reviewContext(line);
      } else if (hasRuns) {
        // Matches on lines that follow each other are reported as one run.
        while (
          at < length &&
          kindOf(words, at) === LineKind.Match &&
          words[at + LineRecord.Start] === line.end
        ) {
          at = this.#extend(words, at);
        }
        if (line.spanCount >= matchesLeft) {
          this.#endWith(line, matchesLeft);
          return;
        }
        matchesLeft -= line.spanCount;
      }
      sink.pass(line);
    }
  }

  /** Adds a record to the line, and returns where the next one is. */
  #extend(words: Int32Array, at: number): number {
    const line = this.#line;
    const start = line.end;
    line.end += words[at + LineRecord.End] - words[at + LineRecord.Start];
    line.count += words[at + LineRecord.Count];
    const next = at + LineRecord.Words + 2 * words[at + LineRecord.SpanCount];
    for (let span = at + LineRecord.Words; span < next; span += 2) {
      line.addSpan(start + words[span], start + words[span + 1]);
    }
    return next;
  }

  /** Cuts a run after the line where its first `count` matches end, and passes it with its context. */
  #endWith(line: Line, count: number): void {
    const { bytes, spans } = line;
    const { after, passthru } = this.#rules;
    const lastByte = Math.max(spans[2 * count - 2], spans[2 * count - 1] - 1);
    line.end = this.#lineEnd.next(bytes, lastByte, line.end);
    line.count = this.#lineEnd.count(bytes, line.start, line.end);
    while (count < line.spanCount && spans[2 * count] < line.end) count++;
    line.spanCount = count;
    spans[2 * count - 1] = Math.min(spans[2 * count - 1], line.end);
    for (let left = passthru ? Infinity : after; !this.#sink.isStopped; left--) {
      this.#sink.pass(line);
      if (left === 0 || line.end === bytes.length) break;
      line.number += line.count;
      line.offset += line.end - line.start;
      line.start = line.end;
      line.end = this.#lineEnd.next(bytes, line.start, bytes.length);
      Object.assign(line, { isMatch: false, count: 1, spanCount: 0 });
    }
    this.#sink.isStopped = true;
  }

  #reviewContext(line: Line): void {
    const { acrossLines, invert, maxCount, report } = this.#rules;
    if (acrossLines) {
      if (invert && report === "spans") this.#findSpansAlone(line);
    } else if (this.#sink.stats.matchedLines >= maxCount && this.#marksLateMatches) {
      // The context after the last match that -m allows may hold more, which are shown as such.
      line.isMatch = line.spanCount > 0 !== invert;
    }
    if (!line.isMatch && !invert) line.spanCount = 0;
  }

  #findSpansAlone(line: Line): void {
    const text = line.bytes.subarray(line.start, line.end);
    for (const iteration = iterationOver(this.#program, text, wholeOf(text)); !iteration.isDone;) {
      const { words, start, end } = iteration.advance(Goal.Spans, ALL);
      for (let at = start; at < end; at += 2)
        line.addSpan(line.start + words[at], line.start + words[at + 1]);
    }
  }
}
