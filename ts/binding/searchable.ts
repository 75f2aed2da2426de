/** What a search needs of a program, whether the engine compiled it or the runtime loaded it. */

import { CODE_UNITS, STRING } from "./encode.js";
import { NONE, type Instance } from "./instance.js";
import type { Landmark } from "./landmark.js";

/** A check for the required character that fails to rule a string out costs one credit. */
const MAX_CREDIT = 32;
const CREDIT_FOR_RULING_OUT = 4;
/** With no credit left, the check rests for this many strings. */
const REST = 256;

/** What is known of where matches lie, so that the rest of an input need not cross. */
export interface Whereabouts {
  readonly isAtStart: boolean;
  /** Every match lies within this many units of the end. It may be `Infinity`. */
  readonly nearEnd: number;
  readonly landmark: Landmark | undefined;
}

export abstract class Searchable {
  address = 0;
  /** Its searches need all of the input in Wasm. */
  looksFar = false;
  /** The form in which it needs strings. */
  stringForm = STRING;
  backtracks = false;
  /** Absent in the runtime. */
  declare whereabouts: Whereabouts | undefined;
  #minLength = 0;
  #requiredChar = "";
  #credit = MAX_CREDIT;

  /** Its address. Putting it in Wasm uses a window, so this comes before loading an input. */
  abstract load(): number;

  abstract afterSearch(wasm: Instance): void;

  /** Takes in what Wasm says of every match. `required` is a character's code, or `NONE`. */
  protected describe(minLength: number, required: number, splitsPairs: boolean): void {
    this.#minLength = minLength >>> 0;
    this.#requiredChar = required === NONE ? "" : String.fromCharCode(required);
    this.stringForm = splitsPairs ? CODE_UNITS : STRING;
  }

  /** Whether a look that is far cheaper than a crossing shows that `text` has no match. */
  rulesOut(text: string): boolean {
    if (text.length < this.#minLength) return true;
    if (this.#requiredChar === "") return false;
    if (this.#credit < 0) {
      if (++this.#credit === 0) this.#credit = MAX_CREDIT;
    } else if (text.includes(this.#requiredChar)) {
      if (--this.#credit < 0) this.#credit = -REST;
    } else {
      this.#credit = Math.min(MAX_CREDIT, this.#credit + CREDIT_FOR_RULING_OUT);
      return true;
    }
    return false;
  }
}
