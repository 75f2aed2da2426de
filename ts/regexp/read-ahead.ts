/**
 * Answers the searches of a `g` or `y` loop from one scan, for as long as the caller follows it.
 *
 * That spares a call into Wasm for each match. It also keeps the whole loop linear: on its own,
 * each search for `.*[^A-Z]|[A-Z]` in `AAAA…` reads to the end.
 */

import { CAPTURES } from "../binding/search.js";
import { advance } from "./convert.js";
import { CODE_POINTS, STICKY } from "./flags.js";
import type { Pattern } from "./pattern.js";
import { Scan } from "./scan.js";

/** About as many units can be compared in the time that the shortest search of a long string takes. */
const COMPARED_PER_SEARCH = 1 << 16;

/** Beyond every index. Unlike `Infinity`, it is kept as a small integer. */
const NOWHERE = 2 ** 30 - 1;

export class ReadAhead {
  /** Stands at the match that `find` last found. */
  readonly scan: Scan;
  readonly #pattern: Pattern;
  #text = "";
  /** The current match is the first from here on. `NOWHERE` if there is none. */
  #from = NOWHERE;
  /**
   * Telling two equally long strings apart may read all of both. After that has happened, strings
   * are not compared until searches have cost as much. This is what is left of that cost, in units.
   */
  #debt = 0;

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
    this.scan = new Scan(pattern);
  }

  /** Moves the scan to the first match from `index` on, and says whether there is one. */
  find(text: string, index: number, question: number): boolean {
    const { scan } = this;
    const mayGoOn =
      index > 0 &&
      index >= this.#from &&
      this.#debt === 0 &&
      (scan.question === question || scan.question === CAPTURES);
    if (!mayGoOn || !this.#isOn(text)) return this.#restart(text, index, question);
    while (index > scan.start) {
      const from =
        scan.end > scan.start ? scan.end : advance(text, scan.end, this.#pattern.has(CODE_POINTS));
      // A caller that has moved `lastIndex` may have left the scan's path.
      if (index !== from && (index < from || scan.isDrained || this.#pattern.has(STICKY))) {
        return this.#restart(text, index, question);
      }
      if (!this.#step(from)) return false;
    }
    return true;
  }

  #isOn(text: string): boolean {
    if (text !== this.#text) {
      if (text.length === this.#text.length) this.#debt = text.length;
      return false;
    }
    // Of two equal strings, keeping the newer makes the next comparison one of addresses.
    this.#text = text;
    return true;
  }

  #restart(text: string, index: number, question: number): boolean {
    const { program } = this.#pattern;
    this.#from = NOWHERE;
    this.#text = text;
    this.#debt = Math.max(0, this.#debt - COMPARED_PER_SEARCH);
    const stepsBefore = this.#debt > 0 ? program.steps : 0;
    this.scan.open(text, index, this.#pattern.has(STICKY), question, 1);
    const found = this.#step(index);
    if (this.#debt > 0) this.#debt -= Math.min(this.#debt, Math.abs(program.steps - stepsBefore));
    return found;
  }

  #step(from: number): boolean {
    // The search may throw, and must then leave nothing to go on from.
    this.#from = NOWHERE;
    const found = this.scan.next();
    if (found) this.#from = from;
    else this.#text = "";
    return found;
  }
}
