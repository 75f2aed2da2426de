/**
 * Copies strings into Wasm without `TextEncoder`, which in Chromium costs 200 ns a call and goes a
 * unit at a time, and in Firefox is slow beyond ASCII. Wasm's string built-ins do better, through a
 * module of a few hundred bytes.
 */

import type { Address } from "../abi/index.js";

/** Each takes up to a chunk of encode.ts, and may write 16 bytes past the end. */
export interface StringBuiltins {
  /** Writes the UTF-16. */
  copyUnits(text: string, address: Address): void;
  /** Writes a byte for each unit, and returns 1 if they were all ASCII. */
  copyAscii(text: string, address: Address): number;
}

type Link = (memory: WebAssembly.Memory) => StringBuiltins | undefined;

let link: Link | undefined;

/** An entry for browsers gives the module's bytes. */
export function provideStringBuiltins(bytes: () => BufferSource): void {
  const Module = WebAssembly.Module as new (bytes: BufferSource, options: object) => object;
  let compiled: WebAssembly.Module | undefined;
  link = (memory) => {
    try {
      compiled ??= new Module(bytes(), { builtins: ["js-string"] });
      const { exports } = new WebAssembly.Instance(compiled, { engine: { memory } });
      return exports as unknown as StringBuiltins;
    } catch {
      // The built-ins came with Chromium 130 and Firefox 134.
      link = undefined;
      return undefined;
    }
  };
}

export function stringBuiltinsFor(memory: WebAssembly.Memory): StringBuiltins | undefined {
  return link?.(memory);
}
