/** Carries the Wasm inline, and compiles it on first use. */

import { wasmBase64 } from "../../build/wasm/inline.js";
import { provideModule } from "../binding/module.js";
import { decodeBase64 } from "./base64.js";
import "./copier-inline.js";

provideModule(() => new WebAssembly.Module(decodeBase64(wasmBase64)));
