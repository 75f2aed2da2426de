/**
 * `npm run coverage`: what the tests reach of the TypeScript and of the Rust, as pages in build/coverage.
 *
 *     npm run coverage -- typescript tests/lines   # the rest goes to Vitest
 *     npm run coverage -- rust --test syntax       # the rest goes to `cargo test`
 */

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ensureCondaEnvironment } from "./setup/conda.js";
import { inRoot } from "./support/paths.js";
import { announce, pathStartingWith, run, runNpm, runPackageTool } from "./support/programs.js";
import { runScript, ScriptError } from "./support/programs.js";

const FOLDER = inRoot("build/coverage");

const languages: Record<string, (args: string[]) => void | Promise<void>> = {
  typescript(args) {
    const maps = { LINREX_SOURCE_MAPS: "1" };
    runNpm(["run", "build"], { env: maps });
    // Each process that a test starts writes its counts there.
    const counts = mkdtempSync(join(tmpdir(), "linrex-coverage-"));
    try {
      const env = { ...maps, NODE_V8_COVERAGE: counts };
      runPackageTool("vitest", ["run", "--config", "scripts/coverage.config.ts", ...args], { env });
    } finally {
      rmSync(counts, { recursive: true });
    }
    announce(`see ${join(FOLDER, "typescript/index.html")}`);
  },
  async rust(args) {
    const tools = await ensureCondaEnvironment("coverage-1.96.0");
    const env = {
      PATH: pathStartingWith(tools),
      LLVM_COV: join(tools, "llvm-cov"),
      LLVM_PROFDATA: join(tools, "llvm-profdata"),
    };
    const llvmCov = (...rest: string[]) =>
      run("cargo", ["llvm-cov", ...rest], { cwd: inRoot("crate"), env });
    llvmCov("--html", "--output-dir", join(FOLDER, "rust"), "--locked", "--all-features", ...args);
    llvmCov("report", "--show-missing-lines");
  },
};

await runScript(async () => {
  const known = Object.keys(languages);
  const [chosen, args] = [process.argv.at(2), process.argv.slice(3)];
  if (chosen !== undefined && !known.includes(chosen))
    throw new ScriptError(`no language is named ${chosen}; try ${known.join(", ")}`);
  for (const name of chosen === undefined ? known : [chosen]) await languages[name](args);
});
