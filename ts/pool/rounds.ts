/**
 * Runs work whose results are small on the shards of a corpus. A message costs as much as a quick scan of a
 * shard does, so each worker gets several at once. One such task for each worker is a round.
 */

import { Scheduler } from "../parallel/scheduler.js";
import type { Call } from "./calls.js";
import { runOnShards, type Shard, type ShardWork } from "./shards.js";

/** What a round should take, at the pace so far. Other calls wait for it. */
const ROUND_MS = 4;
/** One runs, one waits in the workers, and one waits for its slowest worker. */
const ROUNDS_AHEAD = 3;

/** Gives each shard in order, with the result of the task that it was part of. */
export async function* inRounds<Result>(
  rest: Iterator<Shard, undefined>,
  call: Call,
  work: ShardWork<Result>,
): AsyncGenerator<[Shard, Result]> {
  const start = performance.now();
  let done = 0;
  const scheduler = new Scheduler<Shard[], Result[]>({
    nextTask(_, pending) {
      if (pending >= ROUNDS_AHEAD) return undefined;
      const perMs = done / (performance.now() - start + 1);
      const round = take(
        rest,
        call.workers.size * Math.ceil((perMs * ROUND_MS + 1) / call.workers.size),
      );
      return round.length > 0 ? round : undefined;
    },
    runInWorker: (round) => runRound(round, call, work),
    bytesOf: () => 0,
  });
  for await (const { task, result, error } of scheduler.inOrder()) {
    if (result === undefined) throw error;
    done += task.length;
    for (const [index, shard] of task.entries()) yield [shard, result[index]];
  }
}

function take(rest: Iterator<Shard, undefined>, most: number): Shard[] {
  const shards = [];
  for (let next; shards.length < most && !(next = rest.next()).done;) shards.push(next.value);
  return shards;
}

function runRound<Result>(round: Shard[], call: Call, work: ShardWork<Result>): Promise<Result[]> {
  const tasks: Partial<Record<number, Promise<Result>>> = {};
  const inSlot = (slot: number) => round.filter(({ holding }) => holding.slot === slot);
  return Promise.all(
    round.map(({ holding: { slot } }) => (tasks[slot] ??= runOnShards(inSlot(slot), call, work))),
  );
}
