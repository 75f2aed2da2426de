/** Reads the tools' Wasm from its file on first use. */

import { readFileSync } from "node:fs";
import { provideTools } from "../binding/tools.js";

// This source and its bundles all lie two folders below the package's root.
const wasmFile = `${import.meta.dirname}/../../dist/linrex-tools.wasm`;

provideTools(() => new WebAssembly.Module(readFileSync(wasmFile)));
