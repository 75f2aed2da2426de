/**
 * Finds a short description of each set of code points in terms of what is already stored.
 *
 * `Math` is the category Sm with corrections; `XID_Start` is `ID_Start` with a few.
 * crate/src/unicode/sets.rs describes the format, and decodes it.
 */

import { CODE_POINTS, type Range } from "./database.js";

export interface Recipe {
  /** A bit for each general category to include. */
  categories: number;
  /** The index of an earlier set, whose members are flipped. */
  base: number | undefined;
  /** The code points at which flipping starts and stops. */
  toggles: number[];
  /** Whether reserved code points are removed at the end, which lets toggles ignore them. */
  dropsReserved: boolean;
}

/** The category of unassigned code points other than noncharacters. */
const RESERVED = 0;
/** A set with no more toggles than this gains too little from a recipe to pay for one. */
const FEW_TOGGLES = 4;
/** How many of the most similar earlier sets are tried as a base. */
const BASES_TRIED = 4;

/** One byte for each segment: whether it is in a set. */
type Members = Uint8Array;

/** Cuts the code space into the few thousand segments that no set tells apart. */
export class Segments {
  private readonly starts: number[];
  private readonly indexOf: Map<number, number>;
  private readonly category: Uint8Array;
  private readonly categoryCount: number;

  /** `categories[0]` is the reserved code points; later entries take from earlier ones. */
  constructor(categories: Range[][], sets: Range[][]) {
    const edges = [...categories, ...sets].flat().flatMap(({ begin, end }) => [begin, end]);
    this.starts = [...new Set([0, CODE_POINTS, ...edges])].sort((a, b) => a - b);
    this.indexOf = new Map(this.starts.map((start, index) => [start, index]));
    this.category = new Uint8Array(this.starts.length - 1);
    this.categoryCount = categories.length;
    categories.forEach((ranges, category) => this.paint(this.category, ranges, category));
  }

  /** The whole code space, as runs of one category. */
  categoryRuns(): { category: number; length: number }[] {
    const runs: { category: number; length: number }[] = [];
    this.category.forEach((category, index) => {
      const length = this.start(index + 1) - this.start(index);
      const last = runs.at(-1);
      if (last?.category === category) last.length += length;
      else runs.push({ category, length });
    });
    return runs;
  }

  members(ranges: Range[]): Members {
    return this.paint(new Uint8Array(this.category.length), ranges, 1);
  }

  /** The recipe that needs no other table, and so decodes fastest. */
  standalone(set: Members): Recipe {
    const toggles = this.toggles(set, 0, false);
    return { categories: 0, base: undefined, toggles, dropsReserved: false };
  }

  shortest(set: Members, earlier: Members[]): Recipe {
    let best = this.standalone(set);
    if (best.toggles.length <= FEW_TOGGLES) return best;
    const dropsReserved = this.category.every((c, index) => c !== RESERVED || !set[index]);
    const similar = earlier
      .map((other, base) => ({ base, other }))
      .filter(({ other }) => overlap(set, other))
      .map(({ base, other }) => ({ base, rest: xor(set, other) }))
      .map((option) => ({ ...option, cost: this.toggles(option.rest, 0, dropsReserved).length }))
      .sort((a, b) => a.cost - b.cost)
      .slice(0, BASES_TRIED);
    for (const { base, rest } of [{ base: undefined, rest: set }, ...similar]) {
      for (const guess of [0, this.mostlyCovered(rest)]) {
        const categories = this.improve(guess, rest, dropsReserved);
        const toggles = this.toggles(rest, categories, dropsReserved);
        if (toggles.length < best.toggles.length) {
          best = { categories, base, toggles, dropsReserved };
        }
      }
    }
    return best;
  }

  /** A first guess. Lu and Ll alternate, so `improve` would never add one without the other. */
  private mostlyCovered(set: Members): number {
    const votes = new Array<number>(this.categoryCount).fill(0);
    this.category.forEach((c, index) => (votes[c] = (votes[c] ?? 0) + (set[index] ? 1 : -1)));
    return votes.reduce((mask, vote, c) => (vote > 0 ? mask | (1 << c) : mask), 0);
  }

  /** Adds or removes one category at a time for as long as that saves toggles. */
  private improve(categories: number, set: Members, dropsReserved: boolean): number {
    const cost = this.toggles(set, categories, dropsReserved).length;
    for (let category = 0; category < this.categoryCount; category++) {
      const changed = categories ^ (1 << category);
      if (this.toggles(set, changed, dropsReserved).length < cost) {
        return this.improve(changed, set, dropsReserved);
      }
    }
    return categories;
  }

  /** The edges of the difference between `set` and `categories`. */
  private toggles(set: Members, categories: number, dropsReserved: boolean): number[] {
    const toggles: number[] = [];
    for (let index = 0; index < set.length; index++) {
      const category = this.category[index] ?? RESERVED;
      if (dropsReserved && category === RESERVED) continue;
      const differs = (set[index] ?? 0) ^ ((categories >> category) & 1);
      if (differs !== toggles.length % 2) toggles.push(this.start(index));
    }
    return toggles.length % 2 === 0 ? toggles : [...toggles, CODE_POINTS];
  }

  private start(index: number): number {
    return this.starts[index] ?? CODE_POINTS;
  }

  private paint(segments: Uint8Array, ranges: Range[], value: number): Uint8Array {
    for (const { begin, end } of ranges) {
      segments.fill(value, this.indexOf.get(begin), this.indexOf.get(end));
    }
    return segments;
  }
}

function overlap(a: Members, b: Members): boolean {
  for (let index = a.indexOf(1); index >= 0; index = a.indexOf(1, index + 1)) {
    if (b[index]) return true;
  }
  return false;
}

function xor(a: Members, b: Members): Members {
  return a.map((member, index) => member ^ (b[index] ?? 0));
}
