/** Reads lines of a corpus by their numbers. The lines of a piece are counted once, when first passed. */

import { MAX_LINE_LIMIT, queryOf } from "../lines/query.js";
import type { Call } from "./calls.js";
import type { LineCount, StoredPiece } from "./protocol.js";
import { packQuery, type SentQuery } from "./sent-query.js";
import { runOnShards, type PieceAt } from "./shards.js";
import { tasksAhead } from "./tasks.js";
import type { LinesOptions } from "./types.js";

/** For the bytes of a piece, by the encoding and the terminator. */
const counts = new WeakMap<StoredPiece, Map<string, number>>();

/** `from` and `to` are indices, from 0. */
export async function readLines(
  pieces: readonly PieceAt[],
  from: number,
  to: number,
  { encoding, lineTerminator }: LinesOptions,
  call: Call,
): Promise<string[]> {
  const { rules, ...rest } = queryOf([], { encoding, lineTerminator, lineLimit: MAX_LINE_LIMIT });
  const query = packQuery({ ...rest, rules: { ...rules, report: "count", binary: "ignore" } });
  const counting: Promise<number>[] = [];
  const parts: string[][] = [];
  for (let at = 0, first = 0; at < pieces.length && first < to; at++) {
    const countedTo = Math.min(at + tasksAhead(call), pieces.length - 1);
    for (const piece of pieces.slice(counting.length, countedTo)) {
      counting.push(countOf(piece, query, call));
      // Those past the last line that is wanted are never awaited.
      counting.at(-1)?.catch(() => undefined);
    }
    const count = at < counting.length ? await counting[at] : Infinity;
    // The source's last line may be unfinished, and then follows those that were counted.
    if (first + count >= from) {
      const [{ shard, index }, range] = [
        pieces[at],
        [Math.max(0, from - first), to - first] as const,
      ];
      parts.push(
        await runOnShards([shard], call, (it, held) => it.readLines(query, held, ...range), [
          index,
        ]),
      );
    }
    first += count;
  }
  return parts.flat();
}

async function countOf({ shard, index }: PieceAt, query: SentQuery, call: Call): Promise<number> {
  const [held, format] = [
    shard.holding.pieces[index],
    `${query.encoding} ${query.rules.terminator}`,
  ];
  const known = counts.get(held)?.get(format);
  if (known !== undefined) return known;
  const { lines, isFinal } = await runOnShards<LineCount>(
    [shard],
    call,
    (service, piece) => service.countLines(query, piece),
    [index],
  );
  if (isFinal) counts.set(held, (counts.get(held) ?? new Map<string, number>()).set(format, lines));
  return lines;
}
