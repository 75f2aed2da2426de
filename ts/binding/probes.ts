/** Rules a string out by a look at a few of its characters, which crate/src/analysis/probe.rs chooses. */

import { ProbeRecord } from "../abi/index.js";
import { instance } from "./instance.js";
import type { LoadedProgram } from "./loaded.js";
import { charCodeAt, lengthOf } from "./strings.js";

export class Probes {
  /** A `ProbeRecord` for each. */
  readonly #words: number[] = [];
  /** Where those begin that count from the end of the string. */
  readonly #fromEnd: number = 0;

  constructor(program: LoadedProgram) {
    const address = program.load();
    const wasm = instance();
    const count = wasm.call((exports) => exports.programProbes(address));
    const { words, start, end } = wasm.results(count);
    for (let at = start; at < end; at++) this.#words.push(words[at]);
    while (this.#words[this.#fromEnd + ProbeRecord.Offset] >= 0) this.#fromEnd += ProbeRecord.Words;
  }

  /** Whether `text` has no match from `start` on or, if `isAnchored`, none that begins there. */
  ruleOut(text: string, start: number, isAnchored: boolean): boolean {
    const words = this.#words;
    const length = lengthOf(text);
    for (let probe = isAnchored ? 0 : this.#fromEnd; probe < words.length;) {
      const offset = words[probe + ProbeRecord.Offset];
      const at = offset + (offset < 0 ? length : start);
      if (at < start || at >= length) return true;
      const unit = charCodeAt(text, at);
      if (unit < 0x80 && ((words[probe + ProbeRecord.Ascii0 + (unit >> 5)] >> unit) & 1) === 0)
        return true;
      probe += ProbeRecord.Words;
    }
    return false;
  }
}
