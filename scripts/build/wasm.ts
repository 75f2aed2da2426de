/**
 * Compiles the crate to three Wasm modules: the engine, the tools behind `linrex/inspect` and
 * `linrex/precompile`, and the runtime for precompiled patterns.
 */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { inRoot, root } from "../support/paths.js";
import { announce, outputOf, run, ScriptError } from "../support/programs.js";
import type { Step } from "../support/step.js";
import { writeTextModule } from "./text-module.js";

export const WASM_FILE = "dist/linrex.wasm";
export const SIMD_FLAG = "-Ctarget-feature=+simd128";

/** Loop strength reduction hides the constant offsets that a Wasm load would add for free. */
const KEEP_CONSTANT_OFFSETS = "-Cllvm-args=-disable-lsr";

/**
 * The runtime must be small, but its vector loops are slow unless their few fixed rounds are
 * unrolled, which `-Copt-level=s` never does. So it is built for speed, less what copies much code.
 */
const RUNTIME_FLAGS = [
  "-Copt-level=2",
  "-Cno-vectorize-loops",
  "-Cno-vectorize-slp",
  "-Cllvm-args=-unroll-full-max-count=4",
  "-Cllvm-args=-unroll-runtime=false",
  "-Cllvm-args=-unroll-allow-partial=false",
  "-Cllvm-args=-unroll-allow-peeling=false",
  "-Cllvm-args=-unswitch-threshold=0",
  "-Cllvm-args=-jump-threading-threshold=0",
  // For shrink.ts to tell which data is used.
  "-Clink-arg=--no-merge-data-segments",
];

/** Keeps function names in the Wasm, for a profiler to show. The code is the same. */
const keepNames = process.env.LINREX_PROFILE === "1";

/** The modules beside the engine, each named after its Cargo feature. */
const SIDE_MODULES = ["tools", "runtime"];
export const FEATURES = ["engine", ...SIDE_MODULES];

export const wasmSteps: Step[] = [
  moduleStep("wasm", WASM_FILE, runWasmPack),
  ...SIDE_MODULES.map((feature) =>
    moduleStep(`wasm-${feature}`, `dist/linrex-${feature}.wasm`, (folder, env) =>
      buildSideModule(feature, folder, env),
    ),
  ),
];

/** `compile` leaves linrex_bg.wasm and its declarations in the folder, which is build/`name`. */
function moduleStep(
  name: string,
  file: string,
  compile: (folder: string, env: NodeJS.ProcessEnv) => void | Promise<void>,
): Step {
  return {
    name,
    inputs: [
      "crate/src",
      "crate/Cargo.toml",
      "crate/Cargo.lock",
      "node_modules/binaryen/package.json",
      "scripts/build/wasm.ts",
      "scripts/build/shrink.ts",
      "scripts/build/text-module.ts",
    ],
    outputs: [`build/${name}`, file],
    settings: `keepNames=${keepNames}`,
    async run() {
      const { wasmPackEnvironment } = await import("../setup/rust.js");
      const env = await wasmPackEnvironment();
      announce(`compiling the crate to ${file}`);
      const flags = [SIMD_FLAG, KEEP_CONSTANT_OFFSETS, ...flagsThatHidePaths(env)];
      const folder = inRoot("build", name);
      await compile(folder, { ...env, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") });
      const wasm = readFileSync(join(folder, "linrex_bg.wasm"));
      checkStandsAlone(wasm);
      writeCopies(wasm, inRoot(file), folder);
    },
  };
}

/** crate/Cargo.toml holds wasm-opt's flags for both profiles. */
function runWasmPack(folder: string, env: NodeJS.ProcessEnv): void {
  run(
    "wasm-pack",
    [
      ["--log-level", "error", "build", "crate", keepNames ? "--profiling" : "--release"],
      ["--target", "web", "--mode", "no-install", "--no-pack"],
      ["--out-dir", folder, "--out-name", "linrex"],
    ].flat(),
    { env },
  );
}

/**
 * wasm-pack's three stages, but for size, and with no Rust library beside the Wasm, so that only
 * the code that the exports reach is compiled.
 */
async function buildSideModule(
  feature: string,
  folder: string,
  env: NodeJS.ProcessEnv,
): Promise<void> {
  // Cargo would give every module the same file, and take one for another.
  const linked = inRoot("crate/target", `linrex-${feature}.wasm`);
  const wasm = join(folder, "linrex_bg.wasm");
  const stage = (program: string, ...args: string[][]) =>
    run(program, args.flat(), { cwd: inRoot("crate"), env });
  mkdirSync(inRoot("crate/target"), { recursive: true });
  stage(
    "cargo",
    ["rustc", "--quiet", "--locked", "--release", "--lib", "--crate-type", "cdylib"],
    ["--target", "wasm32-unknown-unknown", "--no-default-features", "--features", feature],
    ["--", ...(feature === "runtime" ? RUNTIME_FLAGS : ["-Copt-level=s"]), `--emit=link=${linked}`],
  );
  stage("wasm-bindgen", [linked, "--target", "web", "--out-dir", folder, "--out-name", "linrex"]);
  if (feature === "runtime") {
    const [{ shrink }, whole] = [await import("./shrink.js"), readFileSync(wasm)];
    writeFileSync(wasm, shrink(whole, "node", keepNames));
    writePrintable(shrink(whole, "browser", keepNames), folder);
    return;
  }
  stage(
    "wasm-opt",
    [wasm, "-o", wasm, "--remove-exports=__*", "-Os", "-ocimfs=20"],
    keepNames ? ["--debuginfo"] : ["--strip-producers", "--strip-target-features"],
  );
}

/** Panic messages name source files, and would carry the builder's folders into the package. */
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
function writeCopies(wasm: Buffer, file: string, folder: string): void {
  mkdirSync(inRoot("dist"), { recursive: true });
  writeFileSync(file, wasm);
  writeTextModule(join(folder, "inline"), "wasmBase64", wasm.toString("base64"));
}

/** As ts/entries/printable.ts reads it. */
function writePrintable(wasm: Buffer, folder: string): void {
  const spell = (byte: number) =>
    ["", "%", "&"][Math.floor(byte / 86)] + String.fromCharCode(40 + (byte % 86));
  writeTextModule(join(folder, "printable"), "wasmText", Array.from(wasm, spell).join(""));
}
