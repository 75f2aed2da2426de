/** Replaces in each line of a stream, as soon as the line is whole. */

import { Goal, LineRecord } from "../abi/index.js";
import type { Program } from "../binding/program.js";
import { concatenate } from "../core/bytes.js";
import { tooManyResults } from "../core/result-limit.js";
import { groupsAt, nextRecord, type Batch } from "../lines/batch.js";
import { markOf, mayBecomeMark, NO_BYTES } from "../lines/decode.js";
import { UTF8 } from "../lines/encodings.js";
import { LineScanner } from "../lines/line-scanner.js";
import type { LineRules } from "../lines/query.js";
import type { Rewriter, StreamReplacer } from "./rewriter.js";

export class LineReplacer implements StreamReplacer {
  readonly #scanner: LineScanner;
  readonly #rewriter: Rewriter;
  readonly #resultLimit: number;
  /** The first bytes, until they show whether there is a BOM. */
  #head: Uint8Array | undefined = NO_BYTES;

  constructor(program: Program, rules: LineRules, rewriter: Rewriter) {
    const report = rewriter.goal === Goal.Spans ? "spans" : "groups";
    this.#scanner = new LineScanner(program, { ...rules, report, binary: "ignore" });
    this.#rewriter = rewriter;
    this.#resultLimit = rules.resultLimit;
  }

  *write(bytes: Uint8Array): Generator<Uint8Array> {
    if (this.#head === undefined) {
      this.#scanner.write(bytes);
    } else {
      const head = (this.#head = concatenate([this.#head, bytes], Uint8Array));
      if (mayBecomeMark(head)) return;
      yield* this.#takeHead(head);
    }
    yield* this.#drain();
  }

  *end(): Generator<Uint8Array> {
    if (this.#head !== undefined) yield* this.#takeHead(this.#head);
    this.#scanner.end();
    yield* this.#drain();
  }

  /** A BOM passes through, and is no part of the first line. */
  *#takeHead(head: Uint8Array): Generator<Uint8Array> {
    const mark = markOf(head);
    const skipped = mark?.encoding === UTF8 ? mark.bytes.length : 0;
    this.#head = undefined;
    this.#scanner.write(head.subarray(skipped));
    this.#rewriter.begin(head.subarray(0, skipped));
    yield this.#rewriter.finish();
  }

  *#drain(): Generator<Uint8Array> {
    const scanner = this.#scanner;
    for (let batch; (batch = scanner.nextBlock());) {
      // After a line that is at fault, nothing of the block has been searched.
      this.#rewriter.begin(batch.bytes.subarray(0, scanner.bytesSearched - batch.firstOffset));
      this.#replaceIn(batch);
      yield this.#rewriter.finish();
    }
  }

  #replaceIn({ words, length }: Batch): void {
    const rewriter = this.#rewriter;
    for (let record = 0; record < length; record = nextRecord(words, record)) {
      if (words[record + LineRecord.SpanCount] > this.#resultLimit)
        throw tooManyResults(this.#resultLimit);
      rewriter.enterHaystack(words[record + LineRecord.Start]);
      const groups = groupsAt(words, record);
      if (rewriter.goal === Goal.Spans) rewriter.replace(words, record + LineRecord.Words, groups);
      else rewriter.replace(words, groups, nextRecord(words, record));
    }
  }
}
