/** `npm run lock:conda`: solves each conda environment for this platform, and records the result. */

import { writeFileSync } from "node:fs";
import { inRoot } from "../support/paths.js";
import { outputOf, runScript, ScriptError } from "../support/programs.js";
import { CONDA_CHANNEL, CONDA_ENVIRONMENTS, CONDA_LOCK, PLATFORM, readCondaLock } from "./conda.js";

interface Solution {
  actions: { LINK: { name: string; version: string; build: string }[] };
}

function solve(packages: string[]): string[] {
  const dryRun = ["create", "--dry-run", "--json", "-p", inRoot("build/unused")];
  const json = outputOf("micromamba", [...dryRun, ...CONDA_CHANNEL, ...packages]);
  if (json === undefined) throw new ScriptError(`micromamba cannot solve ${packages.join(" ")}`);
  const { actions } = JSON.parse(json) as Solution;
  return actions.LINK.map(({ name, version, build }) => `${name}=${version}=${build}`).sort();
}

await runScript(() => {
  const solved = Object.entries(CONDA_ENVIRONMENTS).map(
    ([name, packages]) => [name, solve(packages)] as const,
  );
  const lock = { ...readCondaLock(), [PLATFORM]: Object.fromEntries(solved) };
  writeFileSync(CONDA_LOCK, `${JSON.stringify(lock, null, 2)}\n`);
});
