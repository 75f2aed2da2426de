/** Where the programs run. Each trial gets a new process or page, so that its first run is cold. */

import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { launchChromium } from "../../setup/chromium.js";
import { condaProgram } from "../../setup/conda.js";
import { root } from "../../support/paths.js";
import { outputOf } from "../../support/programs.js";
import { openIsolatedPage } from "../runners/chromium.js";
import { FOLDER } from "./bundle.js";
import type { Timing, Trial } from "./trial.js";

export interface Runtime {
  name: string;
  version: string;
  run(trial: Trial): Promise<Timing>;
  stop?(): Promise<void>;
}

export type StartRuntime = () => Promise<Runtime>;

export const RUNTIMES = {
  node20: async () => startNode(await condaProgram("nodejs-20.20.2", "node")),
  node26: async () => startNode(await condaProgram("nodejs-26.10.0", "node")),
  chromium: startChromium,
} satisfies Record<string, StartRuntime>;

const BUNDLING = { absWorkingDir: root, outdir: FOLDER, bundle: true, format: "esm" } as const;

export async function startNode(node: string): Promise<Runtime> {
  const entryPoints = ["scripts/bench/programs/node.ts"];
  await build({ ...BUNDLING, entryPoints, platform: "node", packages: "external" });
  return {
    name: "Node",
    version: outputOf(node, ["-p", "process.versions.node"]) ?? "",
    async run(trial) {
      const args = [join(FOLDER, "node.js"), JSON.stringify(trial)];
      const { stdout } = await promisify(execFile)(node, args, { maxBuffer: Infinity });
      return JSON.parse(stdout) as Timing;
    },
  };
}

async function startChromium(): Promise<Runtime> {
  await build({ ...BUNDLING, entryPoints: ["scripts/bench/programs/browser.ts"] });
  const browser = await launchChromium();
  return {
    name: "Chromium",
    version: browser.version(),
    async run(trial) {
      const page = await openIsolatedPage(browser, FOLDER);
      await page.addScriptTag({ url: "/browser.js", type: "module" });
      return page.evaluate((asked) => runTrial(asked), trial).finally(() => page.close());
    },
    stop: () => browser.close(),
  };
}
