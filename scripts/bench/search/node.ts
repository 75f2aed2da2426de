/** Takes one measure in a process of its own, and prints it with the process's peak memory. */

import { Worker } from "node:worker_threads";
import { measures } from "./measures.js";

const createWorker = () => new Worker(new URL(import.meta.resolve("linrex/worker")));

const tasks: Record<string, () => Promise<unknown>> = {
  corpus: () => measures.corpus(),
  typing: () => measures.typing(),
  stopping: () => measures.stopping(createWorker as never),
  stream: () => measures.stream(false),
  "pool-stream": () => measures.stream(true),
};

const keepAlive = setInterval(() => undefined, 1000);
const value = await tasks[process.argv[2]]();
clearInterval(keepAlive);
console.log(JSON.stringify({ value, peakBytes: process.resourceUsage().maxRSS * 1024 }));
