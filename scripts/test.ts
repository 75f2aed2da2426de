/** `npm test`: every check, or only those named, as in `npm test -- clippy vitest`. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { NATIVE_CRATE } from "./bench/runners/install.js";
import { buildPackage } from "./build/index.js";
import { SIMD_FLAG } from "./build/wasm.js";
import { checkImports } from "./imports/index.js";
import { ensureChromium } from "./setup/chromium.js";
import { cargo, FUZZ_CRATE, rustEnvironment, WASM_TARGET } from "./setup/rust.js";
import { inRoot, root } from "./support/paths.js";
import { announce, runPackageTool, runScript, ScriptError } from "./support/programs.js";

const CRATES = ["crate", FUZZ_CRATE, NATIVE_CRATE];
/** These run beside the build and the linters, which mostly use one core. */
const NATIVE_CHECKS = ["rustfmt", "clippy", "cargo"];

const checks: Record<string, () => void | Promise<void>> = {
  async rustfmt() {
    for (const folder of CRATES) await cargo(folder, "fmt --all --check");
  },
  async clippy() {
    for (const folder of CRATES) {
      await cargo(
        folder,
        "clippy --locked --workspace --all-targets --all-features -- -D warnings",
      );
    }
    const env = { CARGO_ENCODED_RUSTFLAGS: SIMD_FLAG };
    await cargo("crate", `clippy --locked --workspace --target ${WASM_TARGET} -- -D warnings`, env);
  },
  cargo() {
    const data = resolve(root, process.env.LINREX_CONFORMANCE ?? "../shared/conformance");
    // Without the data, the test that reads it is reported as ignored.
    const ignored = existsSync(data) ? " -- --include-ignored" : "";
    return cargo("crate", `test --locked --all-features${ignored}`);
  },
  // These two read the Wasm's and the package's declarations.
  async eslint() {
    await buildPackage();
    runPackageTool("eslint", ["--max-warnings", "0", "."]);
  },
  async tsc() {
    await buildPackage();
    for (const project of [".", "playground"]) runPackageTool("tsc", ["--project", project]);
  },
  imports: checkImports,
  prettier: () => runPackageTool("prettier", ["--check", "."]),
  async vitest() {
    await buildPackage();
    ensureChromium();
    runPackageTool("vitest", ["run"]);
  },
};

async function runInTurn(names: string[]): Promise<void> {
  for (const name of names) {
    announce(`checking with ${name}`);
    await checks[name]();
  }
}

/** Checks block the process that runs them, so the native ones get another. Vitest has all cores to itself. */
async function runSideBySide(native: string[], others: string[]): Promise<void> {
  // Or else both would install it.
  await rustEnvironment();
  const args = [inRoot("scripts/bootstrap.js"), "scripts/test.ts", ...native];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(child, "exit");
  try {
    await runInTurn(others.filter((name) => name !== "vitest"));
    if (others.includes("vitest")) ensureChromium();
  } finally {
    await exited;
  }
  if (child.exitCode !== 0) throw new ScriptError("a check of the Rust failed, as shown above");
  await runInTurn(others.filter((name) => name === "vitest"));
}

await runScript(async () => {
  const known = Object.keys(checks);
  const names = process.argv.length > 2 ? process.argv.slice(2) : known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new ScriptError(`no check is named ${unknown}; try ${known.join(", ")}`);
  const native = names.filter((name) => NATIVE_CHECKS.includes(name));
  const others = names.filter((name) => !native.includes(name));
  await (native.length > 0 && others.length > 0 ? runSideBySide(native, others) : runInTurn(names));
  console.log(`Passed: ${names.join(", ")}`);
});
