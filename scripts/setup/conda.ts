/** Installs programs from conda-forge, with the exact packages that locks/conda.json lists. */

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { inRoot } from "../support/paths.js";
import { findOnPath, run, ScriptError } from "../support/programs.js";
import { ensureCached } from "./cache.js";

/** The packages that we ask for, by the name of their environment. */
export const CONDA_ENVIRONMENTS = {
  "rust-1.96.0": ["rust=1.96.0", "rust-std-wasm32-unknown-unknown=1.96.0"],
  "wasm-pack-0.14.0": ["wasm-pack=0.14.0"],
  "nodejs-20.20.2": ["nodejs=20.20.2"],
  "nodejs-22.3.0": ["nodejs=22.3.0"],
  "nodejs-26.10.0": ["nodejs=26.10.0"],
  "deno-2.8.0": ["deno=2.8.0"],
  "firefox-157.0": ["firefox=157.0"],
  "geckodriver-0.37.1": ["geckodriver=0.37.1"],
  // With a Rust of its own, since LLVM's tools read only the profiles of their own version.
  "coverage-1.96.0": ["rust=1.96.0", "llvm-tools=22.1.2", "cargo-llvm-cov=0.8.5"],
};
export type CondaEnvironment = keyof typeof CONDA_ENVIRONMENTS;

export const CONDA_LOCK = inRoot("scripts/setup/locks/conda.json");
export const CONDA_CHANNEL = ["--override-channels", "--channel", "conda-forge"];
export const PLATFORM = `${process.platform}-${process.arch}`;

/** For each platform and environment, every package as `name=version=build`. */
export type CondaLock = Partial<Record<string, Record<CondaEnvironment, string[]>>>;

export function readCondaLock(): CondaLock {
  return JSON.parse(readFileSync(CONDA_LOCK, "utf8")) as CondaLock;
}

/** The folder that holds the environment's programs. */
export async function ensureCondaEnvironment(name: CondaEnvironment): Promise<string> {
  const installed = await ensureCached(name, (folder) => {
    const locked = readCondaLock()[PLATFORM]?.[name];
    createCondaEnvironment(folder, locked ? ["--no-deps", ...locked] : CONDA_ENVIRONMENTS[name]);
  });
  return programsOf(installed);
}

export function programsOf(environment: string): string {
  return join(environment, process.platform === "win32" ? "Library/bin" : "bin");
}

export function createCondaEnvironment(folder: string, args: string[]): void {
  const name = basename(folder);
  if (!findOnPath("micromamba")) throw new ScriptError(`install micromamba, to get ${name}`);
  run("micromamba", ["create", "--yes", "--quiet", "-p", folder, ...CONDA_CHANNEL, ...args], {
    remedy: `check that micromamba can reach conda-forge, and that it has ${name} for ${PLATFORM}`,
  });
}

export async function condaProgram(
  environment: CondaEnvironment,
  program: string,
): Promise<string> {
  return join(await ensureCondaEnvironment(environment), program);
}
