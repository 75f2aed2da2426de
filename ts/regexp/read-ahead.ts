/**
 * Answers the searches of a `g` or `y` loop from one scan, for as long as the caller follows it.
 *
 * That spares a call into Wasm for each match. It also keeps the whole loop linear: on its own,
 * each search for `.*[^A-Z]|[A-Z]` in `AAAA…` reads to the end.
 *
 * The scan holds the string, so it is dropped soon after the last search. A loop that awaits, or
 * that takes turns with many others, would then start afresh at every step. After a few such steps
 * its scan is kept instead, and between tasks only weakly.
 */

import { Goal } from "../abi/index.js";
import { NO_RESULTS, type Results } from "../binding/results.js";
import { SHORT_UNITS } from "../binding/window.js";
import { advance } from "./convert.js";
import { CODE_POINTS, STICKY } from "./flags.js";
import { Holders, type Holder } from "./holders.js";
import type { Pattern } from "./pattern.js";
import { Scan } from "./scan.js";

/** About as many units can be compared in the time that the shortest search of a long string takes. */
const COMPARED_PER_SEARCH = 1 << 16;
/** Beyond every index. Unlike `Infinity`, it is kept as a small integer. */
const NOWHERE = 2 ** 30 - 1;
/** How often a loop may lose its scan and come back, before the scan is kept for it. */
const MAX_RESUMPTIONS = 3;

/** Even a short string may be a slice that keeps a long one alive. */
const holdersOfShort = new Holders(32);
const holdersOfLong = new Holders(2);
const resumedLoops = new Holders(256);

interface Parked {
  readonly scan: Scan;
  readonly text: string;
  readonly from: number;
}

export class ReadAhead implements Holder {
  list: Holders | undefined;
  /** Stands at the match that was last found. */
  #scan: Scan;
  readonly #pattern: Pattern;
  #text = "";
  /** The current match is the first from here on. `NOWHERE` if there is none. */
  #from = NOWHERE;
  /**
   * Telling two equally long strings apart may read all of both. After that has happened, strings
   * are not compared until searches have read as many units. This many are still to be read.
   */
  #unitsUntilCompare = 0;
  /** The length of the string that was last let go. */
  #droppedLength = 0;
  #resumptions = 0;
  #parked: WeakRef<Parked> | undefined;

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
    this.#scan = new Scan(pattern);
  }

  /** The first match from `index` on. `undefined` if the scan is on another path, which it then leaves. */
  resume(text: string, index: number, goal: Goal): Results | undefined {
    if (this.#parked !== undefined) this.#unpark(this.#parked.deref());
    if (this.#from === NOWHERE) return undefined;
    const results = this.#follow(text, index, goal);
    if (results === undefined) this.#from = NOWHERE;
    return results;
  }

  /** The first match from `index` on, by a new scan. */
  restart(text: string, index: number, goal: Goal): Results {
    const { program } = this.#pattern;
    if (text.length <= SHORT_UNITS) holdersOfShort.add(this);
    else this.#holdLong(text, index);
    this.#text = text;
    const left = Math.max(0, this.#unitsUntilCompare - COMPARED_PER_SEARCH);
    this.#unitsUntilCompare = left;
    const stepsBefore = left > 0 ? program.steps : 0;
    this.#scan.open(text, index, goal);
    const found = this.#step(index);
    if (left > 0) this.#unitsUntilCompare -= Math.min(left, Math.abs(program.steps - stepsBefore));
    return found ? this.#scan.current : NO_RESULTS;
  }

  letGo(isTaskOver: boolean): void {
    const scan = this.#scan;
    this.#droppedLength = this.#text.length;
    if (!isTaskOver || this.#resumptions < MAX_RESUMPTIONS || this.#from === NOWHERE) {
      scan.close();
    } else if (typeof WeakRef === "function") {
      this.#parked = new WeakRef({ scan, text: this.#text, from: this.#from });
      this.#scan = new Scan(this.#pattern);
    } else {
      return;
    }
    this.#text = "";
    this.#from = NOWHERE;
  }

  /** `parked` is absent if the collector has taken it. */
  #unpark(parked: Parked | undefined): void {
    this.#parked = undefined;
    if (parked === undefined) return;
    ({ scan: this.#scan, text: this.#text, from: this.#from } = parked);
    resumedLoops.add(this);
  }

  #isOn(text: string): boolean {
    if (text !== this.#text) {
      if (text.length === this.#text.length) this.#unitsUntilCompare = text.length;
      return false;
    }
    // Of two equal strings, keeping the newer makes the next comparison one of addresses.
    this.#text = text;
    return true;
  }

  #follow(text: string, index: number, goal: Goal): Results | undefined {
    const scan = this.#scan;
    const mayGoOn =
      index > 0 &&
      index >= this.#from &&
      this.#unitsUntilCompare === 0 &&
      (scan.goal === goal || scan.goal === Goal.Captures);
    if (!mayGoOn || !this.#isOn(text)) return undefined;
    while (index > scan.start) {
      const from =
        scan.end > scan.start ? scan.end : advance(text, scan.end, this.#pattern.has(CODE_POINTS));
      // A caller that has moved `lastIndex` may have left the scan's path.
      if (index !== from && (index < from || scan.isDrained || this.#pattern.has(STICKY)))
        return undefined;
      if (!this.#step(from)) return NO_RESULTS;
    }
    return scan.current;
  }

  #holdLong(text: string, index: number): void {
    if (text.length === this.#droppedLength && index > 0) this.#resumptions++;
    else if (index === 0 || text.length !== this.#text.length) this.#resumptions = 0;
    this.#droppedLength = 0;
    (this.#resumptions < MAX_RESUMPTIONS ? holdersOfLong : resumedLoops).add(this);
  }

  #step(from: number): boolean {
    // The search may throw, and must then leave nothing to go on from.
    this.#from = NOWHERE;
    const found = this.#scan.next();
    if (found) this.#from = from;
    else this.#text = "";
    return found;
  }
}
