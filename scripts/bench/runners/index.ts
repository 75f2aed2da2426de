/** Gets each chosen engine ready to run. */

import { build } from "esbuild";
import { inRoot, root } from "../../support/paths.js";
import { announce, ScriptError } from "../../support/programs.js";
import type { EngineName } from "../engines.js";
import type { Options } from "../options.js";
import { startChromium } from "./chromium.js";
import { buildNativeRunner, installRe2 } from "./install.js";
import { startProcess } from "./process.js";
import { Runner } from "./runner.js";

const NODE_WORKER = inRoot("build/bench/node.js");
const BROWSER_WORKER = inRoot("build/bench/browser.js");

export async function createRunners(options: Options): Promise<Map<EngineName, Runner>> {
  await bundleWorker(options.chromium);
  const runners = new Map<EngineName, Runner>();
  for (const engine of options.engines) {
    try {
      runners.set(engine, await createRunner(engine, options));
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      announce(`leaving out ${engine}, which does not build here: ${error.message}`);
    }
  }
  return runners;
}

async function createRunner(engine: EngineName, options: Options): Promise<Runner> {
  if (options.chromium) return new Runner(() => startChromium(engine, BROWSER_WORKER));
  if (engine === "native") {
    const program = await buildNativeRunner();
    return new Runner(() => startProcess(program, []));
  }
  const profiling = options.profile
    ? ["--cpu-prof", `--cpu-prof-dir=${inRoot("build")}`, `--cpu-prof-name=${engine}.cpuprofile`]
    : [];
  const args = [...profiling, NODE_WORKER, engine, engine === "re2" ? await installRe2() : ""];
  return new Runner(() => startProcess(options.node ?? process.execPath, args));
}

/** The measured process gets plain JavaScript, with no TypeScript loader beside the engine. */
async function bundleWorker(forBrowser: boolean): Promise<void> {
  await build({
    absWorkingDir: root,
    entryPoints: [`scripts/bench/worker/${forBrowser ? "browser" : "node"}.ts`],
    outdir: "build/bench",
    bundle: true,
    target: "es2022",
    ...(!forBrowser && { platform: "node", format: "esm", packages: "external", splitting: true }),
  });
}
