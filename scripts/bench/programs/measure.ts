/** Times one program in a process or page that has run nothing else. */

import { LinearRegExp } from "linrex/regexp";
import { median } from "../statistics.js";
import type { Timing, Trial } from "./trial.js";

type Start = (constructor: unknown) => (input: unknown) => unknown;

// Some of the programs use back-references.
const OPTIONS = { backtrackLimit: 1e8 };

function Swapped(pattern?: string | RegExp, flags?: string): RegExp {
  return new LinearRegExp(pattern, flags, OPTIONS);
}
Swapped.prototype = LinearRegExp.prototype;

export async function measure({ program, bundle, budgetMs }: Trial, json: string): Promise<Timing> {
  const url = new URL(`${program}.${bundle}.js`, import.meta.url).href;
  const { default: start } = (await import(url)) as { default: Start };
  const input: unknown = JSON.parse(json);
  // Loading the engine is the footprint's measure, and is paid once whatever the program.
  if (bundle === "swapped") Swapped("a").test("a");

  const began = performance.now();
  const run = start(Swapped);
  const coldOutput = run(input);
  const coldMs = performance.now() - began;

  await repeat(() => run(input), budgetMs);
  const warmMs = median(await repeat(() => run(input), budgetMs));
  return { coldMs, warmMs, output: JSON.stringify([coldOutput, run(input)]) };
}

/** Each run is a task of its own, as a request to a server is. */
async function repeat(run: () => unknown, budgetMs: number): Promise<number[]> {
  const times = [];
  const end = performance.now() + budgetMs;
  while (times.length < 3 || performance.now() < end) {
    await new Promise((resolve) => setTimeout(resolve));
    const began = performance.now();
    run();
    times.push(performance.now() - began);
  }
  return times;
}
