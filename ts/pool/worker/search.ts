/** Searches a task's pieces by lines, and packs all that it finds into one message. */

import { transfer } from "comlink";
import { LineStatus } from "../../abi/index.js";
import { Program } from "../../binding/program.js";
import { packError, type PackedError } from "../../parallel/errors.js";
import { Packer } from "../../parallel/packer.js";
import { checkTakesStrings, convertedNul, type Query } from "../../lines/query.js";
import { LineScanner } from "../../lines/line-scanner.js";
import { encodeWtf8 } from "../../lines/utf8.js";
import { BYTES, HEAD_WORDS, LINES, RECORD_WORDS, STATUS } from "../protocol.js";
import type { TaskResult } from "../protocol.js";
import { unpackQuery, type SentQuery } from "../sent-query.js";
import type { ReadPiece } from "./pieces.js";
import { textIn, type RangeText } from "./range.js";

/** A bad pattern fails the task. What is wrong with one source fails only its piece. */
export async function searchPieces(
  sent: SentQuery,
  pieces: readonly ReadPiece[],
): Promise<TaskResult> {
  const query = unpackQuery(sent);
  const program = Program.of(query.patterns, query.settings);
  const ofWhole = new LineScanner(program, query.rules);
  const ofPiece = new LineScanner(program, { ...query.rules, isPiece: true });
  const [packer, converted] = [new Packer(Float64Array), convertedNul(query.rules)];
  const errors = new Map<number, PackedError>();
  for (const [index, piece] of pieces.entries()) {
    let scanner: LineScanner | undefined;
    const isString =
      "text" in piece ? typeof piece.text === "string" : "blob" in piece && piece.isString;
    const head = packer.reserve(HEAD_WORDS);
    try {
      if (isString) checkTakesStrings(query);
      const { first, rest, isWhole } = textOf(piece, query);
      scanner = isWhole ? ofWhole : ofPiece;
      scanner.reset(rest ? undefined : first, isString);
      if (rest) {
        scanner.write(first);
        for await (const chunk of rest) {
          packer.drain(scanner, converted);
          if (scanner.isDone) break;
          scanner.write(chunk);
        }
        scanner.end();
      }
      packer.drain(scanner, converted);
    } catch (error) {
      // The caller knows the number of a line that is at fault, and so words that error itself.
      if (scanner === undefined || scanner.status <= LineStatus.Finished)
        errors.set(index, packError(error));
    }
    const { words, length } = packer;
    words[head + RECORD_WORDS] = length - head - HEAD_WORDS;
    words[head + LINES] = (scanner?.lineNumber ?? 1) - 1;
    words[head + BYTES] = scanner?.bytesSearched ?? 0;
    words[head + STATUS] = scanner?.status ?? LineStatus.NeedsMore;
  }
  const { words, bytes } = packer.finish();
  return transfer({ words, bytes, errors }, [words.buffer, bytes.buffer]);
}

function textOf(piece: ReadPiece, query: Query): RangeText {
  if ("error" in piece) throw piece.error;
  if ("blob" in piece) return textIn(piece, query);
  const { text, isWhole } = piece;
  return { first: typeof text === "string" ? encodeWtf8(text) : text, isWhole };
}
