/** Writes generated text, such as spelt-out Wasm, as a module for the TypeScript to import. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Writes `stem`.js, whose one export is `name`, and its declaration. */
export function writeTextModule(stem: string, name: string, text: string): void {
  mkdirSync(dirname(stem), { recursive: true });
  writeFileSync(`${stem}.js`, `export const ${name} = ${JSON.stringify(text)};\n`);
  writeFileSync(`${stem}.d.ts`, `export const ${name}: string;\n`);
}

export function writeWasmModule(folder: string, wasm: Uint8Array): void {
  writeTextModule(join(folder, "printable"), "wasmText", toPrintable(wasm));
}

/** As ts/entries/printable.ts reads it. */
export function toPrintable(bytes: Uint8Array): string {
  const spell = (byte: number) =>
    ["", "%", "&"][Math.floor(byte / 86)] + String.fromCharCode(40 + (byte % 86));
  return Array.from(bytes, spell).join("");
}
