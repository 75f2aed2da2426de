/** Writes the package's type declarations: one set, so both module systems see the same classes. */

import { cpSync, rmSync, writeFileSync } from "node:fs";
import { inRoot } from "../support/paths.js";
import { announce, runPackageTool } from "../support/programs.js";
import type { Step } from "../support/step.js";
import { entries, type Entry } from "./entries.js";

const FOLDER = "dist/types";
const WASM_TYPES = "build/wasm/linrex.d.ts";

export const declarationsStep: Step = {
  name: "declarations",
  inputs: [
    "ts",
    WASM_TYPES,
    "scripts/build",
    "tsconfig.json",
    "tsconfig.declarations.json",
    "package-lock.json",
  ],
  outputs: [FOLDER],
  run() {
    announce("writing type declarations");
    rmSync(inRoot(FOLDER), { recursive: true, force: true });
    runPackageTool("tsc", ["--project", "tsconfig.declarations.json"]);
    cpSync(inRoot(WASM_TYPES), inRoot(FOLDER, WASM_TYPES));
    // An ES module may import CommonJS declarations under every setting, but not the reverse.
    writeFileSync(inRoot(FOLDER, "package.json"), '{ "type": "commonjs" }\n');
    entries.forEach(writeEntryDeclarations);
  },
};

function writeEntryDeclarations({ name, node }: Entry): void {
  const stem = node.replace(/\.ts$/, "");
  // The classes have `Symbol.dispose`, which a user's `lib` setting may not cover.
  const text = `/// <reference lib="esnext.disposable" />\nexport * from "./${stem}.js";\n`;
  for (const extension of ["d.cts", "d.mts"]) {
    writeFileSync(inRoot(FOLDER, `${name}.${extension}`), text);
  }
}
