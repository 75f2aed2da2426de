/** Carries the tools' Wasm inline, and compiles it on first use. */

import { wasmText } from "../../build/wasm-tools/packed.js";
import { provideTools } from "../binding/tools.js";
import { unpack } from "./unpack.js";

provideTools(() => new WebAssembly.Module(unpack(wasmText)));
