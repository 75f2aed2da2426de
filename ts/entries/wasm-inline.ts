/** Carries the Wasm inline, where no bundler can lose it and no mock of `fs` can hide it. */

import { wasmText } from "../../build/wasm/printable.js";
import { provideModule } from "../binding/module.js";
import { decodePrintable } from "./printable.js";
import "./string-builtins-inline.js";

provideModule(() => new WebAssembly.Module(decodePrintable(wasmText)));
