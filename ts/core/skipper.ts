/**
 * The `indexOf` prefilter: skips through a long string to a rare character that every match contains.
 *
 * `indexOf` reads a string where it lies, several times as quickly as it can be copied into Wasm.
 * So only the text from such a character on is copied, for as long as they are far enough apart. That takes a
 * bound on what precedes it in a match. Without one, only a string that lacks it is skipped.
 */

import type { Transfer } from "../binding/description.js";
import { avoidsEncoder } from "../binding/encode.js";

/** In nanoseconds, of which only the ratios matter. */
export const COST = {
  /** To copy and scan a unit, and the same in Chromium and WebKit. */
  unit: 0.125,
  slowUnit: 0.75,
  /** A byte takes 0.05, but each miss among bytes takes twice as long. */
  byte: 0.025,
  /** To come upon the rare unit in other text. */
  miss: 16,
  /** To give one hit a search of its own. */
  hit: 800,
};
const MAX_CREDIT = 8 * COST.hit;
/** Skipping that does not pay is left out for this many units. */
const PAUSE_UNITS = 1 << 20;
/** Each trial of skipping may waste this share of what copying the text would cost. */
const TRIAL_SHARE = 1 / 32;

/** A string, or what reads like one. */
export type Skippable = Pick<string, "length" | "indexOf" | "startsWith">;

/** What it costs to copy and scan each unit of a text. */
export function unitCostOf(text: Skippable): number {
  return typeof text !== "string" ? COST.byte : avoidsEncoder() ? COST.slowUnit : COST.unit;
}

/** Skips for one iteration, and counts how well that pays. */
export class Skipper {
  readonly #target: Transfer;
  readonly #text: Skippable;
  readonly #unitCost: number;
  #credit = -1;
  /** Before this position a hit is known to lie ahead, or skipping is paused. */
  #due = 0;

  /** `text` ends where the search does. */
  constructor(target: Transfer, text: Skippable) {
    this.#target = target;
    this.#text = text;
    this.#unitCost = unitCostOf(text);
  }

  /** The next hit is likely to be far from the last. */
  get pays(): boolean {
    return this.#credit >= 0;
  }

  /** A position from `start` on before which no match begins, or -1 if no match is left. */
  skip(start: number): number {
    if (start < this.#due) return start;
    const { text, index: rare, units: lead } = this.#target;
    if (!this.pays)
      this.#credit =
        Math.min(PAUSE_UNITS, this.#text.length - start) * this.#unitCost * TRIAL_SHARE;
    for (let from = start + rare; ;) {
      const hit = this.#text.indexOf(text[rare], from);
      if (hit < 0) return -1;
      const isHit = this.#text.startsWith(text, hit - rare);
      const gain = (hit - from) * this.#unitCost - (isHit ? COST.hit : COST.miss);
      this.#credit = isHit && lead === Infinity ? -1 : Math.min(MAX_CREDIT, this.#credit + gain);
      if (isHit || !this.pays) {
        this.#due = this.pays ? hit - rare + 1 : hit + PAUSE_UNITS;
        return Math.max(start, hit - lead);
      }
      from = hit + 1;
    }
  }
}
