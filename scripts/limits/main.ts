/** `npm run limits`: runs every trial, or those whose names hold a word given, each under its caps. */

import { mkdirSync, rmSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { build } from "esbuild";
import { buildCode } from "../build/index.js";
import { inRoot, root } from "../support/paths.js";
import { runScript, ScriptError } from "../support/programs.js";
import { selectByName } from "../support/select.js";
import { CHILD, megabytes, runCapped } from "./capped.js";
import type { Outcome } from "./child.js";
import { fixtures } from "./fixtures.js";
import { MiB } from "./large.js";
import type { CommandTrial, Trial } from "./trial.js";

const FIXTURES = inRoot("build/limits/fixtures");
const MAX_CPU_SECONDS = 60;
/** More than this after a trial means that memory was not given back. */
const MAX_FINAL_BYTES = 400 * MiB;

function faultOf(
  { expected, maxBytes }: Trial | CommandTrial,
  outcome: Outcome,
): string | undefined {
  if (!isDeepStrictEqual(outcome.result, expected))
    return `it gave ${JSON.stringify(outcome.result)}, not ${JSON.stringify(expected)}. ${outcome.message}`;
  if (!outcome.stillWorks) return "it broke another regex";
  if (outcome.cpuSeconds > MAX_CPU_SECONDS) return "it took too long";
  if (outcome.peakBytes > maxBytes) return `it took more than ${megabytes(maxBytes)}`;
  return (outcome.finalBytes ?? 0) > MAX_FINAL_BYTES
    ? "it did not give its memory back"
    : undefined;
}

async function passes(trial: Trial | CommandTrial): Promise<boolean> {
  let figures = "";
  let fault: string | undefined;
  try {
    const outcome = await runCapped(trial);
    const { cpuSeconds, peakBytes, finalBytes } = outcome;
    figures = `${cpuSeconds.toFixed(1)} s, ${megabytes(peakBytes)}`;
    if (finalBytes !== undefined) figures += `, then ${megabytes(finalBytes)}`;
    fault = faultOf(trial, outcome);
  } catch (error) {
    fault = String(error);
  }
  console.log(`${fault ? "FAILED" : "ok    "}  ${trial.name.padEnd(56)}${figures}`);
  if (fault) console.log(`        ${fault}`);
  return fault === undefined;
}

function removeFixtures(): void {
  rmSync(FIXTURES, { recursive: true, force: true });
}

await runScript(async () => {
  await buildCode();
  const entryPoints = [inRoot("scripts/limits/child.ts")];
  const options = { bundle: true, format: "esm", target: "es2022", packages: "external" } as const;
  await build({ entryPoints, outfile: CHILD, ...options });
  // They import the built package.
  const trials = selectByName((await import("./trials.js")).trials, process.argv.slice(2));
  let failures = 0;
  // An interrupted run leaves them behind.
  removeFixtures();
  mkdirSync(FIXTURES);
  process.chdir(FIXTURES);
  try {
    for (const name of new Set(trials.flatMap(({ needs = [] }) => needs))) fixtures[name]();
    for (const trial of trials) if (!(await passes(trial))) failures++;
  } finally {
    process.chdir(root);
    removeFixtures();
  }
  if (failures > 0) throw new ScriptError(`${failures} of ${trials.length} trials failed`);
});
