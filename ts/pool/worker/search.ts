/** Searches a task's pieces by lines, and packs all that it finds into one message. */

import { transfer } from "comlink";
import { Program } from "../../binding/program.js";
import { concatenate } from "../../regex/bytes.js";
import { BREAK, copyLines, END, KIND, LINE_INDEX, nextRecord, START } from "../../search/batch.js";
import type { Batch } from "../../search/batch.js";
import { checkTakesStrings, convertedNul, type Query } from "../../search/matcher.js";
import { LineScan } from "../../search/scan.js";
import { encodeWtf8 } from "../../search/utf8.js";
import { FINISHED } from "../../binding/lines.js";
import { packError, type PackedError } from "../failure.js";
import { BYTES, HEAD_WORDS, LINES, RECORD_WORDS, STATUS } from "../protocol.js";
import type { Found } from "../protocol.js";
import type { ReadPiece } from "./pieces.js";
import { textIn, type RangeText } from "./range.js";

/** A bad pattern fails the task. What is wrong with one source fails only its piece. */
export async function searchPieces(query: Query, pieces: readonly ReadPiece[]): Promise<Found> {
  const program = Program.of(query.patterns, query.settings);
  const ofWhole = new LineScan(program, query.rules);
  const ofPiece = new LineScan(program, { ...query.rules, isPiece: true });
  const packer = new Packer(convertedNul(query.rules));
  for (const piece of pieces) {
    let scan: LineScan | undefined;
    const isString =
      "text" in piece ? typeof piece.text === "string" : "blob" in piece && piece.isString;
    packer.beginPiece();
    try {
      if (isString) checkTakesStrings(query);
      const { first, rest, isWhole } = textOf(piece, query);
      scan = isWhole ? ofWhole : ofPiece;
      scan.reset(rest ? undefined : first, isString);
      if (rest) await feed(scan, first, rest, packer);
      packer.drain(scan);
    } catch (error) {
      // The caller knows the number of a line that is at fault, and so words that error itself.
      if (scan === undefined || scan.status <= FINISHED) packer.fail(error);
    }
    packer.endPiece(scan);
  }
  return packer.finish();
}

function textOf(piece: ReadPiece, query: Query): RangeText {
  if ("error" in piece) throw piece.error;
  if ("blob" in piece) return textIn(piece, query);
  const { text, isWhole } = piece;
  return { first: typeof text === "string" ? encodeWtf8(text) : text, isWhole };
}

async function feed(
  scan: LineScan,
  first: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
  packer: Packer,
): Promise<void> {
  scan.write(first);
  for await (const chunk of rest) {
    packer.drain(scan);
    if (scan.isDone) return;
    scan.write(chunk);
  }
  scan.end();
}

class Packer {
  #words = new Float64Array(256);
  #length = 0;
  /** The piece in hand: its index, and where its head lies. */
  #piece = -1;
  #head = 0;
  readonly #lines: Uint8Array[] = [];
  readonly #errors = new Map<number, PackedError>();
  readonly #converted: number | undefined;

  constructor(converted: number | undefined) {
    this.#converted = converted;
  }

  beginPiece(): void {
    this.#piece++;
    this.#head = this.#length;
    this.#reserve(HEAD_WORDS);
    this.#length += HEAD_WORDS;
  }

  drain(scan: LineScan): void {
    for (let batch; (batch = scan.next()) !== undefined;) this.#add(batch);
  }

  fail(error: unknown): void {
    this.#errors.set(this.#piece, packError(error));
  }

  endPiece(scan: LineScan | undefined): void {
    const [words, head] = [this.#words, this.#head];
    words[head + RECORD_WORDS] = this.#length - head - HEAD_WORDS;
    words[head + LINES] = (scan?.lineNumber ?? 1) - 1;
    words[head + BYTES] = scan?.bytesSearched ?? 0;
    words[head + STATUS] = scan?.status ?? 0;
  }

  finish(): Found {
    const words = this.#words.subarray(0, this.#length);
    const bytes = concatenate(this.#lines, Uint8Array) as Uint8Array<ArrayBuffer>;
    return transfer({ words, bytes, errors: this.#errors }, [words.buffer, bytes.buffer]);
  }

  #add(batch: Batch): void {
    this.#reserve(batch.length);
    this.#lines.push(copyLines(batch, this.#converted));
    const [words, first] = [this.#words, this.#length];
    words.set(batch.words.subarray(0, batch.length), first);
    this.#length += batch.length;
    for (let at = first; at < this.#length; at = nextRecord(words, at)) {
      if (words[at + KIND] === BREAK) continue;
      words[at + LINE_INDEX] += batch.firstLine - 1;
      words[at + START] += batch.firstOffset;
      words[at + END] += batch.firstOffset;
    }
  }

  #reserve(count: number): void {
    if (this.#length + count <= this.#words.length) return;
    const larger = new Float64Array(2 * this.#length + count);
    larger.set(this.#words.subarray(0, this.#length));
    this.#words = larger;
  }
}
