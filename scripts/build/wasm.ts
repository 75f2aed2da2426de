/**
 * Compiles the crates under crate/wasm: the engine, the tools behind `linrex/inspect` and
 * `linrex/precompile`, the runtime for precompiled patterns, and the constants that they share.
 */

import { mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { inRoot, root } from "../support/paths.js";
import { announce, outputOf, run, runPackageTool, ScriptError } from "../support/programs.js";
import type { Step } from "../support/step.js";
import { pack } from "./pack.js";
import { writeTextModule } from "./text-module.js";

export const WASM_FILE = "dist/linrex.wasm";
export const SIMD_FLAG = "-Ctarget-feature=+simd128";

/** Loop strength reduction hides the constant offsets that a Wasm load would add for free. */
const KEEP_CONSTANT_OFFSETS = "-disable-lsr";

/**
 * The vector loops are slow unless their few fixed rounds are unrolled, which `-Copt-level=s` never does. So a module that
 * searches is built for speed, less what copies much code.
 */
const NO_LOOP_COPYING = [
  "-vectorize-loops=false",
  "-vectorize-slp=false",
  "-unroll-runtime=false",
  "-unroll-allow-partial=false",
  "-unroll-allow-peeling=false",
];
/** Small functions also start sooner: V8 compiles each at its first call, and optimises a large one after a few. */
const ENGINE_LIMITS = [
  ...NO_LOOP_COPYING,
  "-unroll-full-max-count=8",
  "-inline-threshold=75",
  "-inlinehint-threshold=200",
];
const RUNTIME_LIMITS = [
  ...NO_LOOP_COPYING,
  "-unroll-full-max-count=4",
  "-unswitch-threshold=0",
  "-jump-threading-threshold=0",
];

/** Like functions side by side compress better. */
const SIDE_BY_SIDE = "--reorder-functions-by-name";

/** A second round of optimisation, in the linker, drops the panic messages that nothing reads. */
function quickAndSmall(limits: string[]): string[] {
  return [
    "-Copt-level=2",
    "-Clinker-plugin-lto",
    ...limits.map((flag) => `-Cllvm-args=${flag}`),
    ...[KEEP_CONSTANT_OFFSETS, ...limits].map((flag) => `-Clink-arg=-mllvm=${flag}`),
  ];
}

/** Keeps function names in the Wasm, for a profiler to show. The code is the same. */
const keepNames = process.env.LINREX_PROFILE === "1";

const SOURCES = ["crate/src", "crate/wasm", "crate/Cargo.toml", "crate/Cargo.lock"];

interface Module {
  /** Its folder in crate/wasm. */
  crate: string;
  /** Its folder in build/. */
  name: string;
  file: string;
  rustcFlags: string[];
  wasmOptFlags: string[];
}

const modules: Module[] = [
  {
    crate: "engine",
    name: "wasm",
    file: WASM_FILE,
    rustcFlags: quickAndSmall(ENGINE_LIMITS),
    wasmOptFlags: ["-O3", SIDE_BY_SIDE],
  },
  {
    crate: "tools",
    name: "wasm-tools",
    file: "dist/linrex-tools.wasm",
    rustcFlags: ["-Copt-level=s"],
    wasmOptFlags: ["-Os"],
  },
  {
    crate: "runtime",
    name: "wasm-runtime",
    file: "dist/linrex-runtime.wasm",
    rustcFlags: quickAndSmall(RUNTIME_LIMITS),
    wasmOptFlags: ["-Oz", "--zero-filled-memory", SIDE_BY_SIDE],
  },
];

export const wasmSteps: Step[] = modules.map((module) => ({
  name: module.name,
  inputs: [
    ...SOURCES,
    "node_modules/binaryen/package.json",
    "scripts/build/wasm.ts",
    "scripts/build/pack.ts",
    "scripts/build/text-module.ts",
  ],
  outputs: [`build/${module.name}`, module.file],
  settings: `keepNames=${keepNames}`,
  run: () => compile(module),
}));

/** Writes the constants that ts/abi exports. */
export const abiStep: Step = {
  name: "abi",
  inputs: SOURCES,
  outputs: ["build/abi"],
  async run() {
    const { rustEnvironment } = await import("../setup/rust.js");
    const options = { cwd: inRoot("crate"), env: await rustEnvironment() };
    announce("writing the constants that Rust and TypeScript share");
    mkdirSync(inRoot("build/abi"), { recursive: true });
    const file = inRoot("build/abi/index.ts");
    run("cargo", ["run", "--quiet", "--locked", "-p", "linrex-abi", "--", file], options);
  },
};

async function compile(module: Module): Promise<void> {
  const { wasmPackEnvironment } = await import("../setup/rust.js");
  const tools = await wasmPackEnvironment();
  announce(`compiling the crate to ${module.file}`);
  const flags = [
    SIMD_FLAG,
    `-Cllvm-args=${KEEP_CONSTANT_OFFSETS}`,
    ...module.rustcFlags,
    ...flagsThatHidePaths(tools),
  ];
  const env = { ...tools, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") };
  const folder = inRoot("build", module.name);
  const wasmPackArgs = [
    ["--log-level", "error", "build", `crate/wasm/${module.crate}`, "--release"],
    ["--target", "web", "--mode", "no-install", "--no-pack"],
    ["--out-dir", folder, "--out-name", "linrex", "--", "--locked", "--quiet"],
  ];
  run("wasm-pack", wasmPackArgs.flat(), { env });
  mkdirSync(inRoot("dist"), { recursive: true });
  const wasmOptArgs = [
    [join(folder, "linrex_bg.wasm"), "-o", inRoot(module.file)],
    // The binding does without wasm-bindgen's JavaScript. Removing that code's exports also removes
    // the Wasm's import of the initialiser of an unused table of externrefs.
    ["--remove-exports=__*", ...module.wasmOptFlags],
    // Left alone, wasm-opt inlines every function that has one caller. The huge functions that result
    // are slow to compile on first use, and short of registers in their loops.
    ["--one-caller-inline-max-function-size=20"],
    keepNames ? ["--debuginfo"] : ["--strip-producers", "--strip-target-features"],
  ];
  runPackageTool("wasm-opt", wasmOptArgs.flat());
  const wasm = readFileSync(inRoot(module.file));
  checkStandsAlone(wasm);
  writeTextModule(join(folder, "packed"), "wasmText", pack(wasm));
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

/** The binding instantiates the module with no imports but its own, and reads its memory. */
function checkStandsAlone(wasm: BufferSource): void {
  const module = new WebAssembly.Module(wasm);
  const imports = WebAssembly.Module.imports(module)
    .filter((entry) => entry.module !== "binding")
    .map(({ name }) => name);
  if (imports.length > 0) {
    throw new ScriptError(
      `the Wasm must import only from the binding, but imports ${imports.join(", ")}`,
    );
  }
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "memory")) {
    throw new ScriptError("the Wasm must export its memory");
  }
}
