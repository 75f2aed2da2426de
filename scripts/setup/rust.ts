/** Finds or installs Rust with its Wasm target, wasm-pack and wasm-bindgen. */

import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { inRoot } from "../support/paths.js";
import {
  announce,
  executableName,
  findOnPath,
  outputOf,
  pathStartingWith,
  run,
  ScriptError,
} from "../support/programs.js";
import { ensureCached, findCached } from "./cache.js";
import { ensureCondaEnvironment, programsOf } from "./conda.js";

export const WASM_TARGET = "wasm32-unknown-unknown";
export const FUZZ_CRATE = "crate/fuzz";
const CONDA_RUST = "rust-1.96.0";
const CONDA_WASM_PACK = "wasm-pack-0.14.0";
/** The package whose Cargo.lock pins the tools that are compiled here. */
const TOOLS_PACKAGE = "scripts/setup/locks/cargo";

/** The environment in which `cargo` can build for Wasm. */
export async function rustEnvironment(): Promise<{ PATH: string }> {
  return { PATH: pathStartingWith(...(await rustFolders())) };
}

export async function cargo(
  folder: string,
  command: string,
  env: NodeJS.ProcessEnv = {},
): Promise<void> {
  const options = { cwd: inRoot(folder), env: { ...(await rustEnvironment()), ...env } };
  run("cargo", command.split(" "), options);
}

/** As `rustEnvironment`, with wasm-pack and the helpers that it would otherwise download. */
export async function wasmPackEnvironment(): Promise<{ PATH: string }> {
  const rust = await rustFolders();
  const env = { PATH: pathStartingWith(...rust) };
  const wasmPack = (await prebuiltWasmPack()) ?? (await compileTool("wasm-pack", "wasm-pack", env));
  const wasmBindgen = await compileTool("wasm-bindgen-cli", "wasm-bindgen", env);
  return { PATH: pathStartingWith(wasmPack, wasmBindgen, ...rust) };
}

/** As `rustEnvironment`, with `cargo fuzz`. */
export async function cargoFuzzEnvironment(): Promise<{ PATH: string }> {
  const rust = await rustFolders();
  const env = { PATH: pathStartingWith(...rust) };
  const tool = await compileTool("cargo-fuzz", "cargo-fuzz", env);
  return { PATH: pathStartingWith(tool, ...rust) };
}

/** The folders to put on PATH: none if the user's own toolchain will do. */
async function rustFolders(): Promise<string[]> {
  // Once installed, ours stays in use: changing compilers would rebuild everything.
  const cached = findCached(CONDA_RUST);
  if (cached) return [programsOf(cached)];
  if (ownRustIsRecentEnough() && (ownRustHasTarget() || addTargetWithRustup())) return [];
  if (findOnPath("micromamba")) return [await ensureCondaEnvironment(CONDA_RUST)];
  throw new ScriptError(
    `building needs Rust ${leastRustVersion()} or later with the ${WASM_TARGET} target. ` +
      `Install rustup and run \`rustup update && rustup target add ${WASM_TARGET}\`, ` +
      "or install micromamba; then try again.",
  );
}

function ownRustIsRecentEnough(): boolean {
  const version = outputOf("rustc", ["--version"])?.split(" ")[1] ?? "0";
  return version.localeCompare(leastRustVersion(), "en", { numeric: true }) >= 0;
}

function ownRustHasTarget(): boolean {
  const folder = outputOf("rustc", ["--print", "target-libdir", "--target", WASM_TARGET]);
  return folder !== undefined && existsSync(folder);
}

function addTargetWithRustup(): boolean {
  if (!findOnPath("rustup")) return false;
  announce(`asking rustup for the ${WASM_TARGET} target`);
  outputOf("rustup", ["target", "add", WASM_TARGET]);
  const added = ownRustHasTarget();
  if (!added) announce("rustup could not add it");
  return added;
}

/** The folder of conda-forge's wasm-pack, which installs in seconds where compiling takes minutes. */
async function prebuiltWasmPack(): Promise<string | undefined> {
  if (!findCached(CONDA_WASM_PACK) && !findOnPath("micromamba")) return undefined;
  try {
    return await ensureCondaEnvironment(CONDA_WASM_PACK);
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    announce(`${error.message}; compiling wasm-pack instead`);
    return undefined;
  }
}

/** Returns the folder that holds `program`. */
async function compileTool(
  crate: string,
  program: string,
  env: NodeJS.ProcessEnv,
): Promise<string> {
  const version = lockedVersion(TOOLS_PACKAGE, crate);
  const installed = await ensureCached(`${program}-${version}`, (folder) => {
    const target = join(folder, "target");
    run("cargo", ["build", "--locked", "-p", crate, "--bin", program, "--target-dir", target], {
      cwd: inRoot(TOOLS_PACKAGE),
      env,
      remedy: "compiling it needs crates.io and a C compiler, such as gcc or clang",
    });
    const file = executableName(program);
    cpSync(join(target, "debug", file), join(folder, "bin", file));
    rmSync(target, { recursive: true });
  });
  return join(installed, "bin");
}

function leastRustVersion(): string {
  const workspace = readToml("crate/Cargo.toml").workspace as { package: Record<string, string> };
  return workspace.package["rust-version"];
}

/** The version of `crate` in the Cargo.lock of `folder`. */
export function lockedVersion(folder: string, crate: string): string {
  const packages = readToml(`${folder}/Cargo.lock`).package as { name: string; version: string }[];
  const locked = packages.find(({ name }) => name === crate);
  if (!locked) throw new ScriptError(`${folder}/Cargo.lock does not list ${crate}`);
  return locked.version;
}

function readToml(path: string): Record<string, unknown> {
  return parse(readFileSync(inRoot(path), "utf8"));
}
