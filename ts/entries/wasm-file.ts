/** Reads the Wasm from its file on first use. The commands start sooner that way, and are never bundled. */

import { provideModule } from "../binding/module.js";
import { builtIn } from "./built-in.js";

// This source and its bundles all lie two folders below the package's root.
const wasmFile = `${import.meta.dirname}/../../dist/linrex.wasm`;

provideModule(() => new WebAssembly.Module(builtIn("node:fs").readFileSync(wasmFile)));
