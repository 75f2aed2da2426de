/** Carries the Wasm inline, where no bundler can lose it and no mock of `fs` can hide it. */

import { wasmBase64 } from "../../build/wasm/inline.js";
import { provideModule } from "../binding/module.js";
import { decodeBase64 } from "./base64.js";
import "./string-builtins-inline.js";

provideModule(() => new WebAssembly.Module(decodeBase64(wasmBase64)));
