/**
 * Skips through a long string to a rare character that every match contains.
 *
 * `indexOf` reads a string where it lies, several times as quickly as it can be copied into Wasm.
 * So only the text from such a character on is copied, for as long as they are far enough apart.
 */

/** As crate/src/literal/landmark.rs finds it. */
export interface Landmark {
  /** What every match contains, and the index of its rarest unit. */
  readonly text: string;
  readonly rare: number;
  /** A match begins at most this many units before that one. It may be `Infinity`. */
  readonly lead: number;
}

/** In nanoseconds, of which only the ratios matter. */
const COST = {
  /** To copy and scan a unit, and the same with Wasm's string built-ins. */
  unit: 0.125,
  copierUnit: 0.75,
  /** To come upon the rare unit in other text. */
  miss: 16,
  /** To give one landmark a search of its own. */
  hit: 800,
};
const MAX_CREDIT = 8 * COST.hit;
/** Skipping that does not pay is left out for this many units. */
const REST_UNITS = 1 << 20;
/** Each trial of skipping may waste this share of what copying the text would cost. */
const TRIAL_SHARE = 1 / 32;

/** Skips for one iteration, and counts how well that pays. */
export class Skipper {
  readonly #landmark: Landmark;
  readonly #text: string;
  readonly #unitCost: number;
  #credit = -1;
  /** Before this position a landmark is known to lie ahead, or skipping rests. */
  #due = 0;

  /** `text` ends where the search does. */
  constructor(landmark: Landmark, text: string, hasCopier: boolean) {
    this.#landmark = landmark;
    this.#text = text;
    this.#unitCost = hasCopier ? COST.copierUnit : COST.unit;
  }

  /** The next landmark is likely to be far from the last. */
  get pays(): boolean {
    return this.#credit >= 0;
  }

  /** A position from `start` on before which no match begins, or -1 if no match is left. */
  skip(start: number): number {
    if (start < this.#due) return start;
    const { text, rare, lead } = this.#landmark;
    if (!this.pays)
      this.#credit = Math.min(REST_UNITS, this.#text.length - start) * this.#unitCost * TRIAL_SHARE;
    for (let from = start + rare; ;) {
      const hit = this.#text.indexOf(text[rare], from);
      if (hit < 0) return -1;
      const isLandmark = this.#text.startsWith(text, hit - rare);
      const gain = (hit - from) * this.#unitCost - (isLandmark ? COST.hit : COST.miss);
      this.#credit =
        isLandmark && lead === Infinity ? -1 : Math.min(MAX_CREDIT, this.#credit + gain);
      if (isLandmark || !this.pays) {
        this.#due = this.pays ? hit - rare + 1 : hit + REST_UNITS;
        return Math.max(start, hit - lead);
      }
      from = hit + 1;
    }
  }
}
