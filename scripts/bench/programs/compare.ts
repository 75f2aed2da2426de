/** Runs programs on `RegExp` and on `LinearRegExp` in turns, and checks that their outputs agree. */

import { ensureNpmPackages } from "../../setup/npm.js";
import { announce, ScriptError } from "../../support/programs.js";
import { formatMs } from "../report/format.js";
import { median } from "../statistics.js";
import { bundleProgram } from "./bundle.js";
import type { Program } from "./programs.js";
import type { Runtime, StartRuntime } from "./runtimes.js";
import type { Timing } from "./trial.js";

/** How many times as fast a program is on `LinearRegExp` as on `RegExp`. */
export interface Speed {
  warm: number;
  cold: number;
}

export interface Comparison {
  runtime: Pick<Runtime, "name" | "version">;
  /** One for each program. */
  speeds: Speed[];
}

const FULL = { turns: 5, budgetMs: 500 };
const QUICK = { turns: 1, budgetMs: 300 };

export async function comparePrograms(
  programs: Program[],
  runtimes: StartRuntime[],
  quick: boolean,
): Promise<Comparison[]> {
  const packages = await ensureNpmPackages("programs", { npm_config_ignore_scripts: "true" });
  for (const program of programs) await bundleProgram(program, packages);
  const comparisons = [];
  for (const start of runtimes) {
    const runtime = await start();
    try {
      const speeds = [];
      for (const { name } of programs) speeds.push(await compare(name, runtime, quick));
      comparisons.push({ runtime, speeds });
    } finally {
      await runtime.stop?.();
    }
  }
  return comparisons;
}

async function compare(program: string, runtime: Runtime, quick: boolean): Promise<Speed> {
  const { turns, budgetMs } = quick ? QUICK : FULL;
  const title = `${program} in ${runtime.name} ${runtime.version}`;
  const originals: Timing[] = [];
  const swapped: Timing[] = [];
  for (let turn = 0; turn < turns; turn++) {
    originals.push(await runtime.run({ program, bundle: "original", budgetMs }));
    swapped.push(await runtime.run({ program, bundle: "swapped", budgetMs }));
    if (swapped[turn].output !== originals[turn].output)
      throw new ScriptError(`${title} gives another output on LinearRegExp than on RegExp`);
  }
  const [warm, cold] = (["warmMs", "coldMs"] as const).map((key) =>
    [swapped, originals].map((timings) => median(timings.map((timing) => timing[key]))),
  );
  const describe = (times: number[]) => times.map(formatMs).join(" against ");
  announce(`${title}: ${describe(warm)}; cold, ${describe(cold)}`);
  return { warm: warm[1] / warm[0], cold: cold[1] / cold[0] };
}
