/** `npm test`: every check, or only those named, as in `npm test -- clippy vitest`. */

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { NATIVE_CRATE } from "./bench/runners/install.js";
import { buildPackage } from "./build/index.js";
import { SIMD_FLAG } from "./build/wasm.js";
import { checkImports } from "./imports/index.js";
import { ensureChromium } from "./setup/chromium.js";
import { FUZZ_CRATE, rustEnvironment, WASM_TARGET } from "./setup/rust.js";
import { inRoot, root } from "./support/paths.js";
import { announce, run, runPackageTool, runScript, ScriptError } from "./support/programs.js";

const CRATES = ["crate", FUZZ_CRATE, NATIVE_CRATE];

const checks: Record<string, () => void | Promise<void>> = {
  imports: checkImports,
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
  prettier: () => runPackageTool("prettier", ["--check", "."]),
  // The rest read the Wasm's and the package's declarations.
  async eslint() {
    await buildPackage();
    runPackageTool("eslint", ["--max-warnings", "0", "."]);
  },
  async tsc() {
    await buildPackage();
    for (const project of [".", "playground"]) runPackageTool("tsc", ["--project", project]);
  },
  async vitest() {
    await buildPackage();
    ensureChromium();
    runPackageTool("vitest", ["run"]);
  },
};

async function cargo(folder: string, command: string, env: NodeJS.ProcessEnv = {}): Promise<void> {
  const options = { cwd: inRoot(folder), env: { ...(await rustEnvironment()), ...env } };
  run("cargo", command.split(" "), options);
}

await runScript(async () => {
  const known = Object.keys(checks);
  const names = process.argv.length > 2 ? process.argv.slice(2) : known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new ScriptError(`no check is named ${unknown}; try ${known.join(", ")}`);
  for (const name of names) {
    announce(`checking with ${name}`);
    await checks[name]();
  }
  console.log(`Passed: ${names.join(", ")}`);
});
