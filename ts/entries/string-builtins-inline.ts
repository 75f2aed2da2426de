/** Carries the module that uses Wasm's string built-ins, for Chromium. The encoders of other runtimes are quick enough without it. */

import { builtinsBase64 } from "../../build/string-builtins/inline.js";
import { provideStringBuiltins } from "../binding/string-builtins.js";
import { decodeBase64 } from "./base64.js";

const browser = globalThis.navigator as Partial<Navigator> | undefined;
if (browser?.userAgent?.includes("Chrome/"))
  provideStringBuiltins(() => decodeBase64(builtinsBase64));
