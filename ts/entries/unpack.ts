/** Makes Wasm of the text that an entry carries. scripts/build/pack.ts has the format, and its reasons. */

import { wasmJson } from "../../build/unpacker/bytes.js";
import { instantiate } from "../binding/memory.js";

interface Unpacker extends WebAssembly.Exports {
  memory: WebAssembly.Memory;
  run: (length: number) => number;
}

const PAGE_BYTES = 1 << 16;

/** This is an arrow, as the minifier of webpack 5.114 can lose a declared function that is called once. */
export const unpack = (text: string): Uint8Array<ArrayBuffer> => {
  const module = new WebAssembly.Module(new Uint8Array(JSON.parse(wasmJson) as number[]));
  const { memory, run } = instantiate(module) as Unpacker;
  memory.grow(Math.ceil((2 * text.length) / PAGE_BYTES));
  const bytes = new Uint8Array(memory.buffer);
  new TextEncoder().encodeInto(text, bytes);
  // A view would keep the memory alive, with the gigabytes of address space that it reserves.
  return bytes.slice(text.length, run(text.length));
};
