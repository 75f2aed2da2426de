/** What a second core is worth on this machine: half of the text in each of two threads, with no pool. */

import { once } from "node:events";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { Searcher } from "linrex/search";
import { geometricMean } from "../statistics.js";
import { logOf, QUERIES, raceCounts } from "./measures.js";

const BYTES = 100e6;

/** It gives no count to compare, since a half may end in the middle of a line. */
async function searchOn(threads: Worker[], query: string): Promise<number> {
  const share = BYTES / threads.length;
  threads.forEach((thread, at) => thread.postMessage([query, at * share, (at + 1) * share]));
  await Promise.all(threads.map((thread) => once(thread, "message")));
  return 0;
}

if (isMainThread) {
  const threads = [0, 1].map(() => new Worker(new URL(import.meta.url)));
  const ratios = [];
  for (const query of QUERIES) {
    const [one, two] = await raceCounts(
      [threads.slice(1), threads].map((some) => () => searchOn(some, query)),
    );
    ratios.push(one / two);
  }
  console.log(geometricMean(ratios));
  await Promise.all(threads.map((thread) => thread.terminate()));
} else {
  const log = logOf(BYTES);
  parentPort?.on("message", ([query, from, to]: [string, number, number]) => {
    parentPort?.postMessage([...new Searcher(query).search(log.subarray(from, to))].length);
  });
}
