/**
 * Precompiled patterns in the runtime's Wasm, which takes the engine's place in the binding.
 *
 * None is ever freed alone. Once they take too much memory the instance is replaced, and those that
 * are still in use are loaded again.
 */

import type { InitOutput } from "../../build/wasm-runtime/linrex.js";
import { BYTES } from "./encode.js";
import { abandon, discardInstance, instance, whenDiscarded, type Instance } from "./instance.js";
import { Searchable } from "./searchable.js";
import { loadWhole } from "./window.js";

const BUDGET_BYTES = 128 << 20;

/** In the order of `Invalid` in crate/src/precompiled/envelope.rs. */
const CAUSES = [
  "it lacks the magic number, so it is not what precompile returns",
  "its format version is newer than 1: update linrex",
  "it is truncated",
  "it is longer than its header says",
  "its checksum is wrong, so it has been altered",
  "it is malformed, although its checksum is right",
];

let generation = 0;
whenDiscarded(() => generation++);

export class PrecompiledProgram extends Searchable {
  takesStrings = true;
  /** That of the instance in which its address is good. */
  #generation = -1;
  readonly #data: Uint8Array;

  /** Keeps a copy of `data`, which the caller may go on to change. */
  constructor(data: Uint8Array) {
    super();
    this.#data = new Uint8Array(data);
    this.load();
  }

  load(): number {
    if (this.#generation !== generation) this.#read();
    return this.address;
  }

  afterSearch(wasm: Instance): void {
    wasm.refresh();
  }

  #read(): void {
    if (instance().exports.bytesInUse() >>> 0 > BUDGET_BYTES) discardInstance();
    const wasm = instance();
    const text = loadWhole(this.#data, BYTES).address;
    try {
      this.address = (wasm.exports as unknown as InitOutput).load(text);
    } catch (error) {
      throw abandon(error);
    }
    wasm.refresh();
    const [first, required, splitsPairs, takesOnlyBytes] = wasm.copyResults();
    if (this.address === 0) throw new Error(`cannot load the precompiled data: ${CAUSES[first]}`);
    this.describe(first, required, splitsPairs !== 0);
    this.takesStrings = takesOnlyBytes === 0;
    this.#generation = generation;
  }
}
