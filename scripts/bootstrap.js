// Runs the TypeScript script named by the first argument, installing npm packages first if needed.
// This is plain JavaScript because a fresh clone has nothing yet that runs TypeScript.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

const root = join(import.meta.dirname, "..");

function packagesIn(lockFile) {
  const path = join(root, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {};
}

// npm writes this record last, so an interrupted install has none.
const installed = packagesIn("node_modules/.package-lock.json");
const upToDate = Object.entries(packagesIn("package-lock.json")).every(
  ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
);

if (!upToDate) {
  process.stderr.write("linrex: installing npm packages\n");
  const command = "npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=warn";
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const [script] = process.argv.splice(2, 1);
(await import("tsx/esm/api")).register();
await import(pathToFileURL(join(root, script)).href);
