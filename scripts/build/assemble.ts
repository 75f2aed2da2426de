/** Builds a tiny module from Wasm's text format, and writes its bytes as JSON for an entry to carry. */

import { inRoot } from "../support/paths.js";
import type { Step } from "../support/step.js";
import { writeTextModule } from "./text-module.js";

export function assemblyStep(name: string, source: string): Step {
  return {
    name,
    inputs: [
      "scripts/build/assemble.ts",
      "scripts/build/text-module.ts",
      "node_modules/binaryen/package.json",
    ],
    outputs: [`build/${name}`],
    settings: source,
    async run() {
      const { default: binaryen } = await import("binaryen");
      const { GC, ReferenceTypes, BulkMemory, BulkMemoryOpt } = binaryen.Features;
      const module = binaryen.parseText(source);
      module.setFeatures(GC | ReferenceTypes | BulkMemory | BulkMemoryOpt);
      const json = JSON.stringify(Array.from(module.emitBinary()));
      writeTextModule(inRoot("build", name, "bytes"), "wasmJson", json);
    },
  };
}
