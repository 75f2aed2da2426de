/** Carries the Wasm inline, where no bundler can lose it and no mock of `fs` can hide it. */

import { wasmText } from "../../build/wasm/packed.js";
import { provideModule } from "../binding/module.js";
import { unpack } from "./unpack.js";
import "./string-builtins-inline.js";

provideModule(() => new WebAssembly.Module(unpack(wasmText)));
