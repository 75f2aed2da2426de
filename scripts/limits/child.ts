/** Runs the trial that the argument names, and prints its `Outcome`. */

import { setTimeout as sleep } from "node:timers/promises";
import { Regex } from "linrex";
import type { Trial } from "./trial.js";
import { trials } from "./trials.js";

export interface Outcome {
  result: unknown;
  message: string;
  /** Whether a regex made before the trial works after it. */
  stillWorks: boolean;
  cpuSeconds: number;
  peakBytes: number;
  /** What the process holds once the trial's own values are collected. A command has ended. */
  finalBytes?: number;
}

async function attempt(): Promise<{ result: unknown; message: string }> {
  const trial = trials.find(({ name }) => name === process.argv[2]) as Trial;
  try {
    return { result: await trial.run(), message: "" };
  } catch (error) {
    const { kind, name, message } = error as Error & { kind?: string };
    return { result: kind ?? name, message: message.slice(0, 200) };
  }
}

const bystander = new Regex("b+");
const before = process.cpuUsage();
const attempted = await attempt();
const { user, system } = process.cpuUsage(before);
const stillWorks = bystander.find("abbc")?.value === "bb";
// Buffers are freed some time after the collection that finds them dead.
for (let round = 0; round < 3; round++) await sleep(50).then(() => gc?.());

const outcome: Outcome = {
  ...attempted,
  stillWorks,
  cpuSeconds: (user + system) / 1e6,
  peakBytes: process.resourceUsage().maxRSS * 1024,
  finalBytes: process.memoryUsage.rss(),
};
console.log(JSON.stringify(outcome));
