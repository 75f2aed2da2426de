/** Carries the tools' Wasm inline, and compiles it on first use. */

import { wasmText } from "../../build/wasm-tools/printable.js";
import { provideTools } from "../binding/tools.js";
import { decodePrintable } from "./printable.js";

provideTools(() => new WebAssembly.Module(decodePrintable(wasmText)));
