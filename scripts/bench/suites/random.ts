/** Seeded choices, so that generated haystacks and their counts are the same everywhere. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** In [0, 1), by the linear congruential generator of Numerical Recipes. */
  fraction(): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return this.#state / 2 ** 32;
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.between(0, items.length - 1)];
  }

  /** Favours the first items heavily, as a language does its common words and letters. */
  pickCommon<Item>(items: ArrayLike<Item>): Item {
    const fraction = this.fraction();
    return items[Math.floor(fraction * fraction * items.length)];
  }

  letters(alphabet: string, length: number): string {
    return times(length, () => this.pick(alphabet)).join("");
  }
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
