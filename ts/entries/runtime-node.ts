/** `linrex/runtime` in Node. It reads its Wasm from the file on first use. */

import { readFileSync } from "node:fs";
import { provideModule } from "../binding/module.js";

// This source and its bundle both lie two folders below the package's root.
const wasmFile = `${import.meta.dirname}/../../dist/linrex-runtime.wasm`;

provideModule(() => new WebAssembly.Module(readFileSync(wasmFile)));

export { PrecompiledRegex } from "../precompiled/regex.js";
