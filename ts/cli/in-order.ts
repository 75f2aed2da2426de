/**
 * Shares the pieces of a search between this thread and workers, and keeps their output in order.
 *
 * The piece whose turn it is prints as it goes. Any other is done ahead of its turn, and its result
 * waits. Only so much may wait, so a slow reader of the output holds every thread up.
 */

export interface Job<Piece, Result> {
  /** Nothing more is wanted, as after the first match with -q. */
  readonly isOver: boolean;
  /** A worker's piece should be several times the size of one for this thread, which must look up often. */
  nextPiece(isForWorker: boolean): Piece | undefined;
  doInTurn(piece: Piece): Promise<void> | void;
  doAhead(piece: Piece): Promise<Result> | Result;
  send(piece: Piece): Promise<Result>;
  deliver(piece: Piece, result: Result): Promise<void> | void;
  /** The memory that a result takes. */
  bytesOf(result: Result): number;
}

export interface Hands {
  /** How many workers would begin a piece at once. */
  readonly idle: number;
  readonly hasStarted: boolean;
}

const MAX_WAITING_BYTES = 16 << 20;
const MAX_WAITING_PIECES = 1024;

interface Turn<Piece, Result> {
  readonly piece: Piece;
  /** It has no result if it failed, as when its worker died. It is then done again in its turn. */
  outcome?: { result?: Result };
}

export async function runInOrder<Piece, Result>(
  job: Job<Piece, Result>,
  hands: Hands,
): Promise<void> {
  const turns: Turn<Piece, Result>[] = [];
  let waitingBytes = 0;
  let wake: (() => void) | undefined;

  const take = (isForWorker: boolean): Piece | undefined =>
    waitingBytes < MAX_WAITING_BYTES && turns.length < MAX_WAITING_PIECES
      ? job.nextPiece(isForWorker)
      : undefined;
  const queue = async (piece: Piece, work: Promise<Result> | Result): Promise<void> => {
    const turn: Turn<Piece, Result> = { piece };
    turns.push(turn);
    try {
      const result = await work;
      waitingBytes += job.bytesOf(result);
      turn.outcome = { result };
    } catch {
      turn.outcome = {};
    }
    wake?.();
  };

  while (!job.isOver) {
    for (let piece; hands.idle > 0 && (piece = take(true)) !== undefined;) {
      void queue(piece, job.send(piece));
    }
    const first = turns.at(0);
    if (first?.outcome !== undefined) {
      turns.shift();
      const { result } = first.outcome;
      if (result !== undefined) waitingBytes -= job.bytesOf(result);
      await (result === undefined ? job.doInTurn(first.piece) : job.deliver(first.piece, result));
      continue;
    }
    // Messages from workers arrive only through the event loop.
    if (hands.hasStarted) await new Promise(setImmediate);
    if (turns.at(0)?.outcome !== undefined) continue;
    const piece = take(false);
    if (piece === undefined && first === undefined) return;
    if (piece === undefined) await new Promise<void>((resolve) => (wake = resolve));
    else if (first === undefined) await job.doInTurn(piece);
    else await queue(piece, job.doAhead(piece));
  }
}
