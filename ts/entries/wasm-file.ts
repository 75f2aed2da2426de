/** Reads the Wasm from its file on first use. */

import { readFileSync } from "node:fs";
import { provideModule } from "../binding/module.js";

// This source and its bundles all lie two folders below the package's root.
const wasmFile = `${import.meta.dirname}/../../dist/linrex.wasm`;

provideModule(() => new WebAssembly.Module(readFileSync(wasmFile)));
