/** Finds or installs Rust with its Wasm target, wasm-pack and wasm-bindgen. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { inRoot } from "../support/paths.js";
import {
  announce,
  findOnPath,
  outputOf,
  packageTools,
  pathStartingWith,
  run,
  ScriptError,
} from "../support/programs.js";
import { ensureCached, findCached } from "./cache.js";
import { createCondaEnvironment } from "./conda.js";

export const WASM_TARGET = "wasm32-unknown-unknown";
export const FUZZ_CRATE = "crate/fuzz";
const CONDA_RUST_VERSION = "1.96.0";
const CONDA_RUST = `rust-${CONDA_RUST_VERSION}`;
const WASM_PACK_VERSION = "0.14.0";
const CARGO_FUZZ_VERSION = "0.13.2";

/** The environment in which `cargo` can build for Wasm. */
export async function rustEnvironment(): Promise<{ PATH: string }> {
  return { PATH: pathStartingWith(...(await rustFolders())) };
}

/** As `rustEnvironment`, with wasm-pack and the helpers that it would otherwise download. */
export async function wasmPackEnvironment(): Promise<{ PATH: string }> {
  const rust = await rustFolders();
  const env = { PATH: pathStartingWith(...rust) };
  const folders = [...rust, packageTools];
  if (outputOf("wasm-pack", ["--version"], { env }) === undefined) {
    folders.unshift(await cargoInstall("wasm-pack", "wasm-pack", WASM_PACK_VERSION, env));
  }
  const version = lockedVersion("crate", "wasm-bindgen");
  if (outputOf("wasm-bindgen", ["--version"], { env }) !== `wasm-bindgen ${version}`) {
    folders.unshift(await cargoInstall("wasm-bindgen-cli", "wasm-bindgen", version, env));
  }
  return { PATH: pathStartingWith(...folders) };
}

/** As `rustEnvironment`, with `cargo fuzz`. */
export async function cargoFuzzEnvironment(): Promise<{ PATH: string }> {
  const rust = await rustFolders();
  const env = { PATH: pathStartingWith(...rust) };
  const tool = await cargoInstall("cargo-fuzz", "cargo-fuzz", CARGO_FUZZ_VERSION, env);
  return { PATH: pathStartingWith(tool, ...rust) };
}

/** The folders to put on PATH: none if the user's own toolchain will do. */
async function rustFolders(): Promise<string[]> {
  // Once installed, ours stays in use: changing compilers would rebuild everything.
  const cached = findCached(CONDA_RUST);
  if (cached) return [join(cached, "bin")];
  if (ownRustIsRecentEnough() && (ownRustHasTarget() || addTargetWithRustup())) return [];
  if (findOnPath("micromamba")) return [join(await ensureCached(CONDA_RUST, installRust), "bin")];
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

function installRust(folder: string): void {
  const packages = [
    `rust=${CONDA_RUST_VERSION}`,
    `rust-std-${WASM_TARGET}=${CONDA_RUST_VERSION}`,
    "wasm-pack",
  ];
  createCondaEnvironment(folder, packages);
}

/** Returns the folder that holds `program`. */
async function cargoInstall(
  crate: string,
  program: string,
  version: string,
  env: NodeJS.ProcessEnv,
): Promise<string> {
  const installed = await ensureCached(`${program}-${version}`, (folder) => {
    // A debug build installs several times sooner, and still does its job in about a second.
    // Not `--locked`: a registry's mirror may lack the exact versions that the tool locks.
    const args = [crate, "--version", version, "--bin", program, "--root", folder, "--debug"];
    run("cargo", ["install", ...args], { env: { ...env, CARGO_PROFILE_DEV_DEBUG: "false" } });
  });
  return join(installed, "bin");
}

function leastRustVersion(): string {
  return (readToml("crate/Cargo.toml").package as { "rust-version": string })["rust-version"];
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
