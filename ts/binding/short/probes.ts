/** Rules a string out by its length, or by a look at a few of its characters, which crate/src/analysis/probe.rs chooses. */

import { ProbeRecord } from "../../abi/index.js";
import { instance } from "../instance.js";
import type { LoadedProgram } from "../loaded.js";
import { charCodeAt, lengthOf } from "../strings.js";

/** A `ProbeRecord` and its bits. */
const PROBE_WORDS = ProbeRecord.Words + 0x80 / 16;
/** Choosing the probes does not pay for fewer strings than this. */
const COLD_STRINGS = 3;

export class Probes {
  readonly #minLength: number;
  /** Those that count from the start of the match come first: its first unit, and maybe one further on. */
  readonly #words: number[] = [];
  /** Where those begin that count from the end of the string. */
  #fromEnd = 0;
  #untilLoaded: number;
  readonly #program: LoadedProgram;

  /** Every match has at least `minLength` units. Unless it `hasProbes`, that is all that is known. */
  constructor(program: LoadedProgram, minLength: number, hasProbes: boolean) {
    this.#program = program;
    this.#minLength = minLength;
    this.#untilLoaded = hasProbes ? COLD_STRINGS : 0;
  }

  /** Whether `text` has no match from `start` on or, if `isAnchored`, none that begins there. `start` may lie inside a pair. */
  ruleOut(text: string, start: number, isAnchored: boolean): boolean {
    const length = lengthOf(text);
    if (length - start < this.#minLength) return true;
    const words = this.#words;
    const fromEnd = this.#fromEnd;
    if (isAnchored && fromEnd > 0) {
      const first = charCodeAt(text, start);
      if (first >= 0x80) return false;
      if (lacks(words, 0, first)) return true;
      if (fromEnd > PROBE_WORDS && rulesOutAt(words, PROBE_WORDS, text, start)) return true;
    }
    for (let probe = fromEnd; probe < words.length; probe += PROBE_WORDS)
      if (rulesOutAt(words, probe, text, length)) return true;
    if (this.#untilLoaded > 0 && --this.#untilLoaded === 0) this.#load();
    return false;
  }

  #load(): void {
    const words = this.#words;
    const address = this.#program.load();
    const wasm = instance();
    wasm.call((exports) => exports.programProbes(address));
    wasm.appendResults(words, 0);
    while (this.#fromEnd < words.length && words[this.#fromEnd + ProbeRecord.Offset] >= 0)
      this.#fromEnd += PROBE_WORDS;
  }
}

/** The probe's offset counts from `origin`. A string of the least length reaches that far. */
function rulesOutAt(words: number[], probe: number, text: string, origin: number): boolean {
  const unit = charCodeAt(text, origin + words[probe + ProbeRecord.Offset]);
  return unit < 0x80 && lacks(words, probe, unit);
}

function lacks(words: number[], probe: number, unit: number): boolean {
  return ((words[probe + ProbeRecord.Words + (unit >> 4)] >> (unit & 15)) & 1) === 0;
}
