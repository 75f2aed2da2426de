/**
 * Chooses how a browser copies strings, and carries the module that uses Wasm's string built-ins.
 * The encoders of other runtimes are quick enough.
 */

import { wasmJson } from "../../build/string-builtins/bytes.js";
import { limitEncoder } from "../binding/encode.js";
import { provideStringBuiltins } from "../binding/string-builtins.js";

/** Firefox's encoder is the quickest way for ASCII, and loses once about one unit in fifty is not. */
const FIREFOX_BYTES_PER_UNIT = 1.02;

const agent = (globalThis.navigator as Partial<Navigator> | undefined)?.userAgent ?? "";
const isFirefox = agent.includes("Firefox/");

if (isFirefox || agent.includes("Chrome/"))
  provideStringBuiltins(() => new Uint8Array(JSON.parse(wasmJson) as number[]));
if (isFirefox) limitEncoder(FIREFOX_BYTES_PER_UNIT);
// Chromium names WebKit too, and both encode a unit at a time.
if (agent.includes("AppleWebKit/")) limitEncoder(0);
