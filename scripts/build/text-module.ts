/** Writes generated text, such as spelt-out Wasm, as a module for the TypeScript to import. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Writes `stem`.js, whose one export is `name`, and its declaration. */
export function writeTextModule(stem: string, name: string, text: string): void {
  mkdirSync(dirname(stem), { recursive: true });
  writeFileSync(`${stem}.js`, `export const ${name} = ${JSON.stringify(text)};\n`);
  writeFileSync(`${stem}.d.ts`, `export const ${name}: string;\n`);
}
