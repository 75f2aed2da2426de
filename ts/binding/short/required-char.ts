/** Rules a short string out by `indexOf` for a character that every match has, which is far cheaper than a search. */

import { NONE } from "../../abi/index.js";
import { indexOf } from "../strings.js";

/** A check for the required character that fails to rule a string out costs one credit. */
const MAX_CREDIT = 32;
const CREDIT_FOR_RULING_OUT = 4;
/** With no credit left, the check is left out for this many strings. */
const PAUSE = 256;

export class RequiredChar {
  readonly #char: string;
  #credit = MAX_CREDIT;

  /** Every match has the code unit `required`, unless that is `NONE`. */
  constructor(required: number) {
    this.#char = required === NONE ? "" : String.fromCharCode(required);
  }

  rulesOut(text: string): boolean {
    if (this.#char === "") return false;
    if (this.#credit < 0) {
      if (++this.#credit === 0) this.#credit = MAX_CREDIT;
    } else if (indexOf(text, this.#char, 0) >= 0) {
      if (--this.#credit < 0) this.#credit = -PAUSE;
    } else {
      this.#credit = Math.min(MAX_CREDIT, this.#credit + CREDIT_FOR_RULING_OUT);
      return true;
    }
    return false;
  }
}
