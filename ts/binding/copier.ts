/**
 * Copies strings into Wasm without `TextEncoder`, which in Chromium costs 200 ns a call and goes a
 * unit at a time. Wasm's string built-ins do better, through a module of a few hundred bytes.
 */

/** Each takes up to a chunk of encode.ts, and may write 16 bytes past the end. */
export interface Copier {
  /** Writes the UTF-16. */
  copyUnits(text: string, address: number): void;
  /** Writes a byte for each unit, and returns 1 if they were all ASCII. */
  copyAscii(text: string, address: number): number;
}

let load: (() => BufferSource) | undefined;
let compiled: WebAssembly.Module | undefined;

/** An entry for browsers gives the module's bytes. */
export function provideCopier(bytes: () => BufferSource): void {
  load = bytes;
}

export function copierFor(memory: WebAssembly.Memory): Copier | undefined {
  ENGINE: if (load !== undefined) return instantiate(load, memory);
  return undefined;
}

function instantiate(bytes: () => BufferSource, memory: WebAssembly.Memory): Copier | undefined {
  const Module = WebAssembly.Module as new (bytes: BufferSource, options: object) => object;
  try {
    compiled ??= new Module(bytes(), { builtins: ["js-string"] });
    return new WebAssembly.Instance(compiled, { engine: { memory } }).exports as unknown as Copier;
  } catch {
    // The built-ins came with Chromium 130.
    load = undefined;
    return undefined;
  }
}
