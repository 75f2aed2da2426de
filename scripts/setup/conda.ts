/** Installs programs from conda-forge. */

import { join } from "node:path";
import { findOnPath, run, ScriptError } from "../support/programs.js";
import { ensureCached } from "./cache.js";

export function createCondaEnvironment(folder: string, packages: string[]): void {
  if (!findOnPath("micromamba")) throw new ScriptError(`install micromamba, to get ${packages[0]}`);
  run("micromamba", ["create", "--yes", "--quiet", "-p", folder, "-c", "conda-forge", ...packages]);
}

/** The folder that holds the package's programs. */
export async function ensureCondaPackage(name: string, version: string): Promise<string> {
  const installed = await ensureCached(`${name}-${version}`, (folder) =>
    createCondaEnvironment(folder, [`${name}=${version}`]),
  );
  return join(installed, "bin");
}
