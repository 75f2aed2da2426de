/**
 * Bounds how long regexes hold the strings that they read ahead in. A regex cannot know that its
 * caller has left a loop, so it lets go when the current task ends, or when others take its place.
 */

export interface Holder {
  /** The list that it was last added to, until that list tells it to let go. */
  list: Holders | undefined;
  letGo(isTaskOver: boolean): void;
}

export class Holders {
  readonly #holders: Holder[] = [];
  readonly #capacity: number;
  #oldest = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  add(holder: Holder): void {
    if (holder.list === this) return;
    const holders = this.#holders;
    if (holders.length === 0) void Promise.resolve().then(() => this.#clear());
    if (holders.length < this.#capacity) {
      holders.push(holder);
    } else {
      this.#release(holders[this.#oldest], false);
      holders[this.#oldest] = holder;
      this.#oldest = (this.#oldest + 1) % this.#capacity;
    }
    holder.list = this;
  }

  #clear(): void {
    this.#oldest = 0;
    for (const holder of this.#holders.splice(0)) this.#release(holder, true);
  }

  #release(holder: Holder, isTaskOver: boolean): void {
    if (holder.list !== this) return;
    holder.list = undefined;
    holder.letGo(isTaskOver);
  }
}
