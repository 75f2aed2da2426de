/** Groups parts into tasks, and keeps the workers a few tasks ahead of whoever reads the results. */

import { transfer } from "comlink";
import { bytesOf } from "../parallel/packer.js";
import { Scheduler, type Turn } from "../parallel/scheduler.js";
import type { Call } from "./calls.js";
import { weightOf, type Part } from "./parts.js";
import { MIN_PARALLEL_BYTES, TASK_BYTES, type TaskResult } from "./protocol.js";
import type { SentQuery } from "./sent-query.js";
import { runOnShards, type Shard } from "./shards.js";

/** Its result has records for each part that has a piece. */
export interface Task {
  readonly parts: readonly Part[];
}

/** One call of `pool.search`. */
export interface SearchCall extends Call {
  readonly query: SentQuery;
}

export type Turns = AsyncIterable<Turn<Task, TaskResult>>;

/** For each worker, one to run, one that waits there, and one whose result waits for its turn. */
export function tasksAhead({ workers }: Call): number {
  return 3 * workers.size;
}

export function runTask({ parts }: Task, { query, workers, scope }: SearchCall) {
  const pieces = parts.flatMap(({ piece }) => piece ?? []);
  const buffers = pieces.flatMap((piece) =>
    "text" in piece && typeof piece.text !== "string" ? piece.text.buffer : [],
  );
  return workers.run((service) => service.search(query, transfer(pieces, buffers)), scope);
}

/** Each shard is a task. None starts until the first result is asked for. */
export function searchShards(rest: Iterator<Shard, undefined>, call: SearchCall): Turns {
  return new Scheduler<Shard, TaskResult>({
    nextTask: (_, pending) => (pending < tasksAhead(call) ? rest.next().value : undefined),
    runInWorker: (shard) => runOnShards([shard], call, (it, held) => it.search(call.query, held)),
    bytesOf,
  }).inOrder();
}

/**
 * A full task starts at once. One that is not starts when no other is left, so a source that trickles
 * is searched without delay.
 */
export async function* searchParts(parts: AsyncIterable<Part>, call: SearchCall): Turns {
  const waiting: Part[] = [];
  let waitingBytes = 0;
  let resumeReading: (() => void) | undefined;
  const job = {
    isReading: true,
    nextTask(_: boolean, pending: number): Task | undefined {
      const isFull = waitingBytes >= (job.isReading ? TASK_BYTES : MIN_PARALLEL_BYTES);
      if (waiting.length === 0 || pending >= (isFull ? tasksAhead(call) : 1)) return undefined;
      waitingBytes = 0;
      resumeReading?.();
      return { parts: waiting.splice(0) };
    },
    runInWorker: (task: Task) => runTask(task, call),
    bytesOf,
  };
  const scheduler = new Scheduler<Task, TaskResult>(job);
  const reading = (async () => {
    try {
      for await (const part of parts) {
        waiting.push(part);
        waitingBytes += weightOf(part);
        scheduler.dispatch();
        if (waitingBytes >= TASK_BYTES)
          await call.scope.race(new Promise<void>((resolve) => (resumeReading = resolve)));
      }
    } finally {
      job.isReading = false;
      scheduler.dispatch();
    }
  })();
  // A search that ends early never awaits it.
  reading.catch(() => undefined);
  yield* scheduler.inOrder();
  await reading;
}
