/** Gets the bytes of a task's pieces, and gives them back. */

import type { Lines, Piece } from "../protocol.js";
import { readRange, type ReadRange } from "./range.js";

/** A piece with its bytes at hand, or why they could not be read. */
export type ReadPiece = Lines | ReadRange | { readonly error: unknown };

/** All at once, since each read is a round trip to another process. */
export function readPieces(pieces: readonly Piece[]): Promise<ReadPiece[]> {
  return Promise.all(
    pieces.map(async (piece) =>
      "text" in piece ? piece : readRange(piece).catch((error: unknown) => ({ error })),
    ),
  );
}

/**
 * The collector lets tens of megabytes of buffers pile up in each worker, and an idle one keeps them.
 * A buffer that is sent through a closed port is freed at once.
 */
export function freePieces(pieces: readonly ReadPiece[]): void {
  const buffers = pieces.flatMap((piece) => {
    const content = "text" in piece ? piece.text : "bytes" in piece ? piece.bytes : "";
    return typeof content === "string" || content.length === 0 ? [] : content.buffer;
  });
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(undefined, buffers);
  port1.close();
}
