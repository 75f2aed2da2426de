/** Carries the runtime's Wasm inline, and compiles it on first use. */

import { wasmText } from "../../build/wasm-runtime/printable.js";
import { provideModule } from "../binding/module.js";
import { decodePrintable } from "./printable.js";

provideModule(() => new WebAssembly.Module(decodePrintable(wasmText)));
