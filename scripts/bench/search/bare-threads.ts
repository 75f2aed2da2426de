/** What a second core is worth on this machine: half of the text in each of two threads, with no pool. */

import { once } from "node:events";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { Searcher } from "linrex/search";
import { geometricMean, median } from "../statistics.js";
import { logOf, QUERIES, ROUNDS } from "./measures.js";

const BYTES = 100e6;

async function millisecondsOn(threads: Worker[], query: string): Promise<number> {
  const [start, share] = [performance.now(), BYTES / threads.length];
  threads.forEach((thread, at) => thread.postMessage([query, at * share, (at + 1) * share]));
  await Promise.all(threads.map((thread) => once(thread, "message")));
  return performance.now() - start;
}

if (isMainThread) {
  const threads = [0, 1].map(() => new Worker(new URL(import.meta.url)));
  const ratios = [];
  for (const query of QUERIES) {
    const [one, two]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      one.push(await millisecondsOn(threads.slice(1), query));
      two.push(await millisecondsOn(threads, query));
    }
    ratios.push(median(one) / median(two));
  }
  console.log(geometricMean(ratios));
  await Promise.all(threads.map((thread) => thread.terminate()));
} else {
  const log = logOf(BYTES);
  parentPort?.on("message", ([query, from, to]: [string, number, number]) => {
    parentPort?.postMessage([...new Searcher(query).search(log.subarray(from, to))].length);
  });
}
