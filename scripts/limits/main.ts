/** `npm run limits`: runs every trial, or those whose names hold a word given, each under its caps. */

import { execFile } from "node:child_process";
import { isDeepStrictEqual, promisify } from "node:util";
import { build } from "esbuild";
import { buildCode } from "../build/index.js";
import { inRoot } from "../support/paths.js";
import { outputOf, runScript, ScriptError } from "../support/programs.js";
import { selectByName } from "../support/select.js";
import type { Outcome } from "./child.js";
import { MiB, type Trial } from "./trial.js";

/** Bundled, so that no loader counts towards a trial's memory. */
const CHILD = inRoot("build/limits/child.js");
const MAX_CPU_SECONDS = 60;
/** The clock only catches a hang, since the machine may be busy. */
const MAX_MS = 300_000;
/** More than this after a trial means that memory was not given back. */
const MAX_FINAL_BYTES = 400 * MiB;

/** A cap on address space would not do: each Wasm instance reserves gigabytes that it never uses. */
async function runCapped({ name, maxBytes }: Trial): Promise<Outcome> {
  const args = ["--expose-gc", CHILD, name];
  // glibc would keep freed buffers for reuse, which the figures could not tell from a leak.
  const env = { ...process.env, MALLOC_MMAP_THRESHOLD_: "65536" };
  const running = promisify(execFile)(process.execPath, args, { env, timeout: MAX_MS });
  let watch: NodeJS.Timeout | undefined;
  const overflow = new Promise<never>((_, reject) => {
    watch = setInterval(() => {
      const held = 1024 * Number(outputOf("ps", ["-o", "rss=", "-p", String(running.child.pid)]));
      if (held > maxBytes) reject(new Error(`it was stopped at ${megabytes(held)}`));
    }, 250);
  });
  try {
    return JSON.parse((await Promise.race([running, overflow])).stdout) as Outcome;
  } finally {
    clearInterval(watch);
    running.child.kill("SIGKILL");
  }
}

function faultOf({ expected, maxBytes }: Trial, outcome: Outcome): string | undefined {
  if (!isDeepStrictEqual(outcome.result, expected))
    return `it gave ${JSON.stringify(outcome.result)}, not ${JSON.stringify(expected)}. ${outcome.message}`;
  if (!outcome.stillWorks) return "it broke another regex";
  if (outcome.cpuSeconds > MAX_CPU_SECONDS) return "it took too long";
  if (outcome.peakBytes > maxBytes) return `it took more than ${megabytes(maxBytes)}`;
  return outcome.finalBytes > MAX_FINAL_BYTES ? "it did not give its memory back" : undefined;
}

function megabytes(bytes: number): string {
  return `${Math.round(bytes / MiB)} MiB`;
}

async function passes(trial: Trial): Promise<boolean> {
  let figures = "";
  let fault: string | undefined;
  try {
    const outcome = await runCapped(trial);
    const { cpuSeconds, peakBytes, finalBytes } = outcome;
    figures = `${cpuSeconds.toFixed(1)} s, ${megabytes(peakBytes)}, then ${megabytes(finalBytes)}`;
    fault = faultOf(trial, outcome);
  } catch (error) {
    fault = String(error);
  }
  console.log(`${fault ? "FAILED" : "ok    "}  ${trial.name.padEnd(56)}${figures}`);
  if (fault) console.log(`        ${fault}`);
  return fault === undefined;
}

await runScript(async () => {
  await buildCode();
  const entryPoints = [inRoot("scripts/limits/child.ts")];
  const options = { bundle: true, format: "esm", target: "es2022", packages: "external" } as const;
  await build({ entryPoints, outfile: CHILD, ...options });
  // They import the built package.
  const trials = selectByName((await import("./trials.js")).trials, process.argv.slice(2));
  let failures = 0;
  for (const trial of trials) if (!(await passes(trial))) failures++;
  if (failures > 0) throw new ScriptError(`${failures} of ${trials.length} trials failed`);
});
