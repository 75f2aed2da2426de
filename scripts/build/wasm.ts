/** Compiles the crate to the one Wasm file that every entry runs. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { inRoot, root } from "../support/paths.js";
import { announce, outputOf, run, ScriptError } from "../support/programs.js";
import type { Step } from "../support/step.js";

export const WASM_FILE = "dist/linrex.wasm";
export const SIMD_FLAG = "-Ctarget-feature=+simd128";

/** Loop strength reduction hides the constant offsets that a Wasm load would add for free. */
const KEEP_CONSTANT_OFFSETS = "-Cllvm-args=-disable-lsr";

/** Keeps function names in the Wasm, for a profiler to show. The code is the same. */
const keepNames = process.env.LINREX_PROFILE === "1";

export const wasmStep: Step = {
  name: "wasm",
  inputs: [
    "crate/src",
    "crate/Cargo.toml",
    "crate/Cargo.lock",
    "node_modules/binaryen/package.json",
    "scripts/build/wasm.ts",
  ],
  outputs: ["build/wasm", WASM_FILE],
  settings: `keepNames=${keepNames}`,
  async run() {
    const { wasmPackEnvironment } = await import("../setup/rust.js");
    const env = await wasmPackEnvironment();
    announce("compiling the crate to Wasm");
    runWasmPack(env);
    const wasm = readFileSync(inRoot("build/wasm/linrex_bg.wasm"));
    checkStandsAlone(wasm);
    writeCopies(wasm);
  },
};

/** crate/Cargo.toml holds wasm-opt's flags for both profiles. */
function runWasmPack(env: NodeJS.ProcessEnv): void {
  const flags = [SIMD_FLAG, KEEP_CONSTANT_OFFSETS, ...flagsThatHidePaths(env)];
  run(
    "wasm-pack",
    [
      ["--log-level", "error", "build", "crate", keepNames ? "--profiling" : "--release"],
      ["--target", "web", "--mode", "no-install", "--no-pack"],
      ["--out-dir", inRoot("build/wasm"), "--out-name", "linrex"],
    ].flat(),
    { env: { ...env, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") } },
  );
}

/** Panic messages name source files, and would carry this machine's folders into the package. */
function flagsThatHidePaths(env: NodeJS.ProcessEnv): string[] {
  const folders = {
    linrex: root,
    cargo: process.env.CARGO_HOME ?? join(homedir(), ".cargo"),
    rust: outputOf("rustc", ["--print", "sysroot"], { env }),
  };
  return Object.entries(folders).flatMap(([name, folder]) =>
    folder ? [`--remap-path-prefix=${folder}=${name}`] : [],
  );
}

/** The binding instantiates the module with no imports, and reads its memory. */
function checkStandsAlone(wasm: BufferSource): void {
  const module = new WebAssembly.Module(wasm);
  const imports = WebAssembly.Module.imports(module).map(({ name }) => name);
  if (imports.length > 0) {
    throw new ScriptError(`the Wasm must import nothing, but imports ${imports.join(", ")}`);
  }
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "memory")) {
    throw new ScriptError("the Wasm must export its memory");
  }
}

/** Node's entry reads the file; the browser's imports the text. */
function writeCopies(wasm: Buffer): void {
  mkdirSync(inRoot("dist"), { recursive: true });
  writeFileSync(inRoot(WASM_FILE), wasm);
  const base64 = wasm.toString("base64");
  writeFileSync(inRoot("build/wasm/inline.js"), `export const wasmBase64 = "${base64}";\n`);
  writeFileSync(inRoot("build/wasm/inline.d.ts"), "export const wasmBase64: string;\n");
}
