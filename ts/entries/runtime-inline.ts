/** Carries the runtime's Wasm inline, and compiles it on first use. */

import { wasmText } from "../../build/wasm-runtime/packed.js";
import { provideModule } from "../binding/module.js";
import { unpack } from "./unpack.js";

provideModule(() => new WebAssembly.Module(unpack(wasmText)));
