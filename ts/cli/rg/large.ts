/**
 * Searches a large file, and shares it with workers if that pays. A worker takes some tens of
 * milliseconds to start, in which a quick pattern gets through hundreds of megabytes.
 */

import { read } from "../blocking.js";
import type { Crew } from "../crew.js";
import { runInOrder } from "../in-order.js";
import type { AheadSearch } from "./ahead.js";
import type { LargeFile } from "./file-search.js";
import { type Pipeline, READ_BYTES } from "./pipeline.js";
import { SplitJob } from "./split.js";
import type { Service } from "./worker.js";

/** The pace is taken over each stretch of this size. The best counts, as code is slow at first. */
const STRETCH_BYTES = 2 << 20;
const WARM_UP_SECONDS = 0.04;
const SECONDS_FOR_WORKERS = 0.2;

export async function searchLarge(
  file: LargeFile,
  pipeline: Pipeline,
  crew: Crew<Service>,
  ahead: () => AheadSearch,
): Promise<void> {
  const { intake } = pipeline;
  const startedAt = process.uptime();
  for (let leastSeconds = Infinity, now = startedAt; !crew.hasStarted;) {
    const before = now;
    if (!searchStretch(file, pipeline)) return;
    now = process.uptime();
    leastSeconds = Math.min(leastSeconds, now - before);
    const secondsLeft = (leastSeconds * (file.size - intake.length)) / STRETCH_BYTES;
    if (secondsLeft > SECONDS_FOR_WORKERS && now - startedAt > WARM_UP_SECONDS) crew.start();
  }
  await runInOrder(new SplitJob(file, pipeline, ahead(), crew), crew);
}

/** Returns whether more is wanted. */
function searchStretch({ descriptor }: LargeFile, pipeline: Pipeline): boolean {
  const { scan, intake } = pipeline;
  for (const end = intake.length + STRETCH_BYTES; intake.length < end;) {
    const room = scan.room(READ_BYTES);
    const count = read(descriptor, room);
    if (count === 0) intake.end();
    else intake.takeInPlace(room.subarray(0, count));
    if (!pipeline.drain()) return false;
  }
  return true;
}
