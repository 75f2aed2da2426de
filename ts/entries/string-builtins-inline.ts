/** Carries the module that uses Wasm's string built-ins, for Chromium. The encoders of other runtimes are quick enough without it. */

import { wasmText } from "../../build/string-builtins/printable.js";
import { provideStringBuiltins } from "../binding/string-builtins.js";
import { decodePrintable } from "./printable.js";

const browser = globalThis.navigator as Partial<Navigator> | undefined;
if (browser?.userAgent?.includes("Chrome/")) provideStringBuiltins(() => decodePrintable(wasmText));
