/**
 * Searches a large file, and shares it with workers if that pays. A worker takes some tens of
 * milliseconds to start, in which a quick pattern gets through hundreds of megabytes.
 */

import { read } from "../blocking.js";
import { type CommandWorkers, runInOrder } from "../workers.js";
import type { AheadSearch } from "./ahead.js";
import type { LargeFile } from "./file-search.js";
import { type Pipeline, READ_BYTES } from "./pipeline.js";
import { SplitJob } from "./split.js";
import type { Service } from "./worker.js";

/** Throughput is measured over each stretch of this size. The best counts, since the JIT starts slowly. */
const STRETCH_BYTES = 2 << 20;
const WARM_UP_SECONDS = 0.04;
const SECONDS_FOR_WORKERS = 0.2;

export async function searchLarge(
  file: LargeFile,
  pipeline: Pipeline,
  workers: CommandWorkers<Service>,
  ahead: () => AheadSearch,
): Promise<void> {
  const { input } = pipeline;
  const startedAt = process.uptime();
  for (let leastSeconds = Infinity, now = startedAt; !workers.hasStarted;) {
    const before = now;
    if (!searchStretch(file, pipeline)) return;
    now = process.uptime();
    leastSeconds = Math.min(leastSeconds, now - before);
    const secondsLeft = (leastSeconds * (file.size - input.length)) / STRETCH_BYTES;
    if (secondsLeft > SECONDS_FOR_WORKERS && now - startedAt > WARM_UP_SECONDS) workers.start();
  }
  await runInOrder(new SplitJob(file, pipeline, ahead(), workers), workers);
}

/** Returns whether more is wanted. */
function searchStretch({ descriptor, size }: LargeFile, pipeline: Pipeline): boolean {
  const { scan, input } = pipeline;
  for (const end = input.length + STRETCH_BYTES; input.length < end;) {
    const room = scan.room(Math.max(0, Math.min(READ_BYTES, size - input.length)));
    const count = read(descriptor, room);
    if (count === 0) input.end();
    else input.takeInPlace(room.subarray(0, count));
    if (!pipeline.drain()) return false;
  }
  return true;
}
