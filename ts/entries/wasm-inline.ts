/** Carries the Wasm inline, and compiles it on first use. */

import { wasmBase64 } from "../../build/wasm/inline.js";
import { provideModule } from "../binding/module.js";

provideModule(() => new WebAssembly.Module(decodeBase64(wasmBase64)));

function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
