/** The build, in order. Each step is skipped while it is up to date. */

import { announce, ScriptError } from "../support/programs.js";
import { runUnlessUpToDate, type Step } from "../support/step.js";
import { stringBuiltinsStep } from "./string-builtins.js";
import { declarationsStep } from "./declarations.js";
import { hasSourceMaps } from "./entries.js";
import { updateManifest } from "./manifest.js";
import { unpackerStep } from "./pack.js";
import { abiStep, wasmSteps } from "./wasm.js";

const moduleSteps = [abiStep, ...wasmSteps, stringBuiltinsStep, unpackerStep];

const bundleStep: Step = {
  name: "bundle",
  inputs: [
    "ts",
    ...moduleSteps.flatMap(({ outputs }) => outputs),
    "scripts/build",
    "tsconfig.json",
    "package-lock.json",
  ],
  outputs: ["dist/browser", "dist/workerd", "dist/node", "dist/bin", "build/worker"],
  settings: `sourceMaps=${hasSourceMaps}`,
  async run() {
    announce("bundling the TypeScript");
    // Loaded late, so that an up-to-date `npm start` does not wait for the bundlers.
    const { bundle } = await import("./bundle.js");
    await bundle(this.outputs).catch((error: unknown) => {
      // The bundlers list the faults of the source in `errors`, and in the message.
      throw error instanceof Error && "errors" in error ? new ScriptError(error.message) : error;
    });
  },
};

/** Builds all that running the package needs. */
export async function buildCode(): Promise<void> {
  for (const step of moduleSteps) await runUnlessUpToDate(step);
  await runUnlessUpToDate(bundleStep);
  updateManifest();
}

export async function buildPackage(): Promise<void> {
  await buildCode();
  await runUnlessUpToDate(declarationsStep);
}
