/** Skips work whose inputs and outputs are, by content, what they were when it last finished. */

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withLock } from "./lock.js";
import { inRoot } from "./paths.js";

export interface Step {
  name: string;
  /** Files and folders, relative to the checkout. */
  inputs: string[];
  outputs: string[];
  /** Whatever else decides the outputs. */
  settings?: string;
  run(): void | Promise<void>;
}

export async function runUnlessUpToDate(step: Step): Promise<void> {
  const stampFile = inRoot("build/stamps", step.name);
  await withLock(`${stampFile}.lock`, async () => {
    // Hashed before the run, so that an edit made during it causes another.
    const inputs = hashOf(step.inputs);
    const stamp = () => [step.settings, inputs, hashOf(step.outputs)].join("\n");
    if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp()) return;
    await step.run();
    writeFileSync(stampFile, stamp());
  });
}

function hashOf(paths: string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesAt)) {
    const content = readFileSync(inRoot(file));
    hash.update(`${file}\0${content.length}\0`).update(content);
  }
  return hash.digest("hex");
}

function filesAt(path: string): string[] {
  const status = statSync(inRoot(path), { throwIfNoEntry: false });
  if (!status) return [];
  if (!status.isDirectory()) return [path];
  return readdirSync(inRoot(path))
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}
