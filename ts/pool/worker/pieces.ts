/** Gets the bytes of a task's pieces, keeps those of a corpus, and gives them back. */

import { transfer } from "comlink";
import { checkTakesStrings, type LineSearch } from "../../lines/query.js";
import { encodeWtf8 } from "../../lines/utf8.js";
import { Steps } from "../../parallel/interrupt.js";
import type { Held, Lines, Piece, Pieces } from "../protocol.js";
import { unpackQuery, type SentQuery } from "../sent-query.js";
import { rangeOfAll, readRange, textIn, type RangeText, type ReadRange } from "./range.js";

/** A piece with its bytes at hand, or why they could not be read. */
export type ReadPiece = Lines | ReadRange | PieceText | { readonly error: unknown };

export interface PieceTask {
  readonly query: LineSearch;
  readonly pieces: readonly ReadPiece[];
  readonly steps: Steps;
}

export interface PieceText extends RangeText {
  readonly isString: boolean;
}

const shards = new Map<number, ReadPiece[]>();

export async function hold(shard: number, pieces: readonly Piece[]): Promise<void> {
  shards.set(shard, await readPieces(pieces));
}

export function release(numbers: readonly number[]): void {
  for (const shard of numbers) {
    freePieces(shards.get(shard) ?? []);
    shards.delete(shard);
  }
}

/** Makes a method of the service, which takes its query and its pieces as they were sent. */
export function onPieces<Rest extends unknown[], Result>(
  work: (task: PieceTask, ...rest: Rest) => Promise<Result>,
) {
  return async (sent: SentQuery, given: Pieces, ...rest: Rest): Promise<Result> => {
    const [steps, query] = [new Steps(), unpackQuery(sent)];
    return withPieces(given, (pieces) => work({ query, pieces, steps }, ...rest));
  };
}

export function copyBytes(given: Pieces): Promise<Uint8Array> {
  return withPieces(given, ([piece]) => {
    if ("error" in piece) throw piece.error;
    const { bytes, base, from, to } = piece as ReadRange;
    const copy = bytes.slice(from - base, to - base);
    return transfer(copy, [copy.buffer]);
  });
}

async function withPieces<Result>(
  given: Pieces,
  work: (pieces: ReadPiece[]) => Promise<Result> | Result,
): Promise<Result> {
  const read = await readPieces(given.filter((it): it is Piece => !("shard" in it)));
  let taken = 0;
  try {
    return await work(given.flatMap((it) => ("shard" in it ? heldPieces(it) : read[taken++])));
  } finally {
    freePieces(read);
  }
}

/** Throws if the piece could not be read, or does not suit the query. */
export function textOfPiece(piece: ReadPiece, query: LineSearch): PieceText {
  if ("error" in piece) throw piece.error;
  if ("first" in piece) return piece;
  const isString = "text" in piece ? typeof piece.text === "string" : piece.isString;
  if (isString) checkTakesStrings(query);
  if (!("text" in piece)) {
    const { first, rest, isWhole } = textIn(piece, query);
    return { first, rest, isWhole, isString };
  }
  const { text, isWhole } = piece;
  return { first: typeof text === "string" ? encodeWtf8(text) : text, isWhole, isString };
}

function heldPieces({ shard, only, grown }: Held): ReadPiece[] {
  const held = shards.get(shard);
  if (held === undefined) throw new Error(`this worker does not hold shard ${shard}`);
  const pieces = held.map((piece, index) => {
    const now = grown.get(index);
    return now ? { ...piece, ...now, size: now.blob.size } : piece;
  });
  return only ? only.map((index) => pieces[index]) : pieces;
}

/** All at once, since each read is a round trip to another process. */
async function readPieces(pieces: readonly Piece[]): Promise<ReadPiece[]> {
  const read = new Array<ReadPiece>(pieces.length);
  const reads: Promise<unknown>[] = [];
  for (const [index, piece] of pieces.entries()) {
    const keep = (result: ReadPiece) => (read[index] = result);
    if ("blob" in piece)
      reads.push(readRange(piece).then(keep, (error: unknown) => keep({ error })));
    else keep("text" in piece ? piece : rangeOfAll(piece));
  }
  await Promise.all(reads);
  return read;
}

/**
 * The collector lets tens of megabytes of buffers pile up in each worker, and an idle one keeps them.
 * A buffer that is sent through a closed port is freed at once.
 */
function freePieces(pieces: readonly ReadPiece[]): void {
  const buffers = pieces.flatMap((piece) => {
    const content = "text" in piece ? piece.text : "bytes" in piece ? piece.bytes : "";
    return typeof content === "string" || content.length === 0 ? [] : content.buffer;
  });
  if (buffers.length === 0) return;
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(undefined, [...new Set(buffers)]);
  port1.close();
}
