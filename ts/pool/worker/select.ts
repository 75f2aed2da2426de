/** Finds which lines of a task's pieces are selected, with none of their text or spans. */

import { transfer } from "comlink";
import { LineKind, LineRecord } from "../../abi/index.js";
import { optionsWithout, respelt } from "../../errors.js";
import { kindOf, type Batch } from "../../lines/batch.js";
import {
  HEAD_WORDS,
  RUN_COUNT,
  RUN_INDEX,
  RUN_START,
  RUN_WORDS,
  RECORD_WORDS,
} from "../protocol.js";
import type { Selected, TimeOfCall } from "../protocol.js";
import type { PieceTask } from "./pieces.js";
import { scanPieces, type Collector } from "./scan.js";
import { stopwatchOfCall } from "./stopwatch.js";

class Runs implements Collector {
  words = new Uint32Array(0);
  length = 0;
  readonly heads: number[] = [];
  #pieceStart = 0;

  /** With no spans and no context, every record has the same length. */
  add({ words: records, length: end, firstLine, firstOffset }: Batch): void {
    const words = this.#roomFor((end / LineRecord.Words) * RUN_WORDS);
    let { length } = this;
    for (let at = 0; at < end; at += LineRecord.Words) {
      if (kindOf(records, at) !== LineKind.Match) continue;
      words[length + RUN_INDEX] = firstLine - 1 + records[at + LineRecord.Index];
      words[length + RUN_START] = firstOffset + records[at + LineRecord.Start];
      words[length + RUN_COUNT] = records[at + LineRecord.Count];
      length += RUN_WORDS;
    }
    this.length = length;
  }

  endPiece(head: number[]): void {
    head[RECORD_WORDS] = this.length - this.#pieceStart;
    this.#pieceStart = this.length;
    for (let word = 0; word < HEAD_WORDS; word++) this.heads.push(head[word]);
  }

  #roomFor(more: number): Uint32Array {
    const { words, length } = this;
    if (length + more > words.length) {
      this.words = new Uint32Array(4 * length + more);
      this.words.set(words.subarray(0, length));
    }
    return this.words;
  }
}

export async function selectIn(
  task: PieceTask,
  time: TimeOfCall = { call: 0, spent: 0 },
): Promise<Selected> {
  const found = new Runs();
  const errors = await scanPieces(task, found, (limit) => stopwatchOfCall(limit, time)).catch(
    (error: unknown) => {
      throw respelt(optionsWithout("acrossLines"), error);
    },
  );
  const [heads, runs] = [Float64Array.from(found.heads), found.words.slice(0, found.length)];
  return transfer({ heads, runs, errors }, [heads.buffer, runs.buffer]);
}
