/** Rules a short string out with a look that is far cheaper than a call into Wasm. */

import { NONE } from "../abi/index.js";
import { indexOf, lengthOf } from "./strings.js";

/** A check for the required character that fails to rule a string out costs one credit. */
const MAX_CREDIT = 32;
const CREDIT_FOR_RULING_OUT = 4;
/** With no credit left, the check is left out for this many strings. */
const PAUSE = 256;

export class Precheck {
  readonly #minLength: number;
  readonly #requiredChar: string;
  #credit = MAX_CREDIT;

  /** Every match has at least `minLength` code units, and `required` among them unless that is `NONE`. */
  constructor(minLength: number, required: number) {
    this.#minLength = minLength;
    this.#requiredChar = required === NONE ? "" : String.fromCharCode(required);
  }

  rulesOut(text: string): boolean {
    if (lengthOf(text) < this.#minLength) return true;
    if (this.#requiredChar === "") return false;
    if (this.#credit < 0) {
      if (++this.#credit === 0) this.#credit = MAX_CREDIT;
    } else if (indexOf(text, this.#requiredChar, 0) >= 0) {
      if (--this.#credit < 0) this.#credit = -PAUSE;
    } else {
      this.#credit = Math.min(MAX_CREDIT, this.#credit + CREDIT_FOR_RULING_OUT);
      return true;
    }
    return false;
  }
}
