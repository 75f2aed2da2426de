/** Runs one trial in a process of its own, which is stopped if it passes its caps. */

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { commandFile } from "../build/entries.js";
import { inRoot } from "../support/paths.js";
import { outputOf } from "../support/programs.js";
import type { Outcome } from "./child.js";
import { MiB } from "./large.js";
import type { CommandTrial, Trial } from "./trial.js";

/** Bundled, so that no loader counts towards a trial's memory. */
export const CHILD = inRoot("build/limits/child.js");
/** The clock only catches a hang, since the machine may be busy. */
const MAX_MS = 300_000;
/** Node cannot ask what a child has used, so the command is made to say so as it ends. */
const SAY_USAGE = `import { writeSync } from "node:fs";
process.on("exit", () => writeSync(2, JSON.stringify(process.resourceUsage())));`;

export async function runCapped(trial: Trial | CommandTrial): Promise<Outcome> {
  if ("program" in trial) return runCommand(trial);
  const { stdout } = await runNode(["--expose-gc", CHILD, trial.name], trial.maxBytes);
  return JSON.parse(stdout) as Outcome;
}

async function runCommand({ program, args, maxBytes }: CommandTrial): Promise<Outcome> {
  const hook = `--import=data:text/javascript,${encodeURIComponent(SAY_USAGE)}`;
  const { stdout, stderr } = await runNode([hook, inRoot(commandFile(program)), ...args], maxBytes);
  const usage = JSON.parse(stderr.slice(stderr.lastIndexOf("{"))) as NodeJS.ResourceUsage;
  let lines = 0;
  for (const char of stdout) if (char === "\n") lines++;
  return {
    result: lines,
    message: "",
    stillWorks: true,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peakBytes: usage.maxRSS * 1024,
  };
}

/** A cap on address space would not do: each Wasm instance reserves gigabytes that it never uses. */
async function runNode(
  args: string[],
  maxBytes: number,
): Promise<{ stdout: string; stderr: string }> {
  // glibc would keep freed buffers for reuse, which the figures could not tell from a leak.
  const env = { ...process.env, MALLOC_MMAP_THRESHOLD_: "65536", LINREX_CONFIG_PATH: undefined };
  const options = { env, timeout: MAX_MS, maxBuffer: 64 * MiB };
  const running = promisify(execFile)(process.execPath, args, options);
  let watch: NodeJS.Timeout | undefined;
  const overflow = new Promise<never>((_, reject) => {
    watch = setInterval(() => {
      const held = 1024 * Number(outputOf("ps", ["-o", "rss=", "-p", String(running.child.pid)]));
      if (held > maxBytes) reject(new Error(`it was stopped at ${megabytes(held)}`));
    }, 250);
  });
  try {
    return await Promise.race([running, overflow]);
  } finally {
    clearInterval(watch);
    running.child.kill("SIGKILL");
  }
}

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MiB)} MiB`;
}
