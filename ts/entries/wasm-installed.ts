/**
 * The CommonJS build has this in place of wasm-inline.ts, as reading the Wasm's file is quicker
 * than unpacking its text. It reads at once, before a test can mock `fs`.
 */

import { provideModule } from "../binding/module.js";
import { unpack } from "./unpack.js";
import "./string-builtins-inline.js";

/**
 * `undefined` if a bundler has moved this code, a deployment has left the file out, or `fs` is mocked
 * already. Only a runtime's own loader gives a module its `path`.
 */
function readInstalled(): Uint8Array<ArrayBuffer> | undefined {
  if (!module.path) return undefined;
  try {
    const bytes = process.getBuiltinModule("node:fs").readFileSync(`${module.path}/../linrex.wasm`);
    return bytes.readUInt32BE() === 0x00_61_73_6d ? bytes : undefined; // "\0asm"
  } catch {
    return undefined;
  }
}

function readInline(): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Bundlers follow it, and Node need not.
  return (require("./wasm.cjs") as { wasmText: string }).wasmText;
}

const wasm = readInstalled() ?? readInline();

provideModule(() => new WebAssembly.Module(typeof wasm === "string" ? unpack(wasm) : wasm));

// Rolldown takes a file that names `module` and exports nothing for CommonJS, and gives it another `module`.
export {};
