/** The playground's static site, for the tests that open it. They share one build. */

import { manualStep } from "./manual/step.js";
import { inRoot } from "./support/paths.js";
import { runNpm } from "./support/programs.js";
import { runUnlessUpToDate, type Step } from "./support/step.js";

/** The `outDir` of playground/vite.config.ts. */
const FOLDER = "build/playground";

const siteStep: Step = {
  name: "site",
  inputs: ["playground", "scripts/playground.ts", "dist/browser", ...manualStep.inputs],
  outputs: [FOLDER, ...manualStep.outputs],
  run() {
    // Vitest sets it to "test", and Vite would follow that.
    const env = { NODE_ENV: "production" };
    runNpm(["run", "playground:build", "--", "--logLevel", "warn"], { env });
  },
};

/** Returns the site's folder. The package must have been built. */
export async function buildSite(): Promise<string> {
  await runUnlessUpToDate(siteStep);
  return inRoot(FOLDER);
}
