/** Writes the package's type declarations: one set, so both module systems see the same classes. */

import { cpSync, rmSync, writeFileSync } from "node:fs";
import { inRoot } from "../support/paths.js";
import { announce, runPackageTool } from "../support/programs.js";
import type { Step } from "../support/step.js";
import { entries, type Entry, worker } from "./entries.js";
import { wasmSteps } from "./wasm.js";

const FOLDER = "dist/types";
const WASM_TYPES = wasmSteps.map(({ name }) => `build/${name}/linrex.d.ts`);

export const declarationsStep: Step = {
  name: "declarations",
  inputs: [
    "ts",
    ...WASM_TYPES,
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
    for (const file of WASM_TYPES) cpSync(inRoot(file), inRoot(FOLDER, file));
    // An ES module may import CommonJS declarations under every setting, but not the reverse.
    writeFileSync(inRoot(FOLDER, "package.json"), '{ "type": "commonjs" }\n');
    writeFileSync(inRoot(worker.types), "export {};\n");
    entries.forEach(writeEntryDeclarations);
  },
};

function writeEntryDeclarations(entry: Entry): void {
  const { name, node, browser } = entry;
  const main = entry.main?.name;
  const source = `"./${node.replace(/\.ts$/, ".js")}"`;
  // The classes have `Symbol.dispose`, which a user's `lib` setting may not cover.
  const references = ['lib="esnext.disposable"', ...(browser ? [] : ['types="node"'])];
  const head = references.map((reference) => `/// <reference ${reference} />\n`).join("");
  const all = `${head}export * from ${source};\n`;
  const imported = main ? `${all}export { ${main} as default } from ${source};\n` : all;
  writeFileSync(inRoot(FOLDER, `${name}.d.mts`), imported);
  writeFileSync(inRoot(FOLDER, `${name}.d.cts`), main ? asWholeModule(main, source) : all);
}

/** Declares a constructor that is the module itself, and also its own named and default export. */
function asWholeModule(main: string, source: string): string {
  return `import * as entry from ${source};
declare const main: typeof entry.${main} & typeof entry;
type main = entry.${main};
declare namespace main {
  type ${main} = entry.${main};
}
export = main;
`;
}
