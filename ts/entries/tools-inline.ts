/** Carries the tools' Wasm inline, and compiles it on first use. */

import { wasmBase64 } from "../../build/wasm-tools/inline.js";
import { provideTools } from "../binding/tools.js";
import { decodeBase64 } from "./base64.js";

provideTools(() => new WebAssembly.Module(decodeBase64(wasmBase64)));
