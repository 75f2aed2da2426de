/** Seeded patterns for a comparison with another engine: mostly well formed, some with a stray piece. */

import { randomBelow } from "../support/arbitraries.js";

export interface Vocabulary {
  atoms: readonly string[];
  /** Never repeated. */
  assertions: readonly string[];
  repeats: readonly string[];
  openings: readonly string[];
  closing: string;
  or: string;
  /** Pieces that are errors, or that mean something else out of place. */
  strays: readonly string[];
}

export class Generator {
  readonly #below = randomBelow(Number(process.env.LINREX_SEED ?? 1));

  chance(oneIn: number): boolean {
    return this.#below(oneIn) === 0;
  }

  pick(choices: readonly string[]): string {
    return choices[this.#below(choices.length)];
  }

  text(chars: readonly string[], most: number): string {
    return Array.from({ length: this.#below(most + 1) }, () => this.pick(chars)).join("");
  }

  pattern(words: Vocabulary, depth = 0): string {
    const parts = Array.from({ length: 1 + this.#below(3) }, () => this.#part(words, depth));
    return parts.join("") + (this.chance(5) ? words.or + this.pattern(words, depth + 1) : "");
  }

  #part(words: Vocabulary, depth: number): string {
    if (this.chance(12)) return this.pick(words.strays);
    if (this.chance(8)) return this.pick(words.assertions);
    const atom =
      depth < 2 && this.chance(5)
        ? this.pick(words.openings) + this.pattern(words, depth + 1) + words.closing
        : this.pick(words.atoms);
    return this.chance(3) ? atom + this.pick(words.repeats) : atom;
  }
}

/** Splits a list that is written with spaces between its items. */
export function list(strings: TemplateStringsArray): string[] {
  return strings.raw[0].trim().split(/\s+/);
}
