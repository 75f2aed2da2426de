/** Keeps what lives in Wasm within a budget, since finalizers never run inside a synchronous loop. */

import { NULL, type Address } from "../abi/index.js";

/** Something in Wasm that can be freed at any time, and is rebuilt when it is next needed. */
export interface Evictable {
  /** `NULL` while it is not in Wasm. */
  address: Address;
  /** The budget's `now` when it was last used. */
  usedAt: number;
  free(): void;
}

/** These stay whatever their size, so that a few large ones used in turn do not thrash. */
const ALWAYS_KEPT = 4;

export class Budget {
  readonly members = new Set<Evictable>();
  /** Moves on with each arrival. A finer clock would cost every search more than a store. */
  now = 0;
  readonly #limit: number;
  readonly #measure: () => number;

  constructor(limit: number, measure: () => number) {
    this.#limit = limit;
    this.#measure = measure;
  }

  admit(member: Evictable): void {
    member.usedAt = ++this.now;
    this.members.add(member);
    this.enforce(member);
  }

  /** Frees the least recently used, and more than it must, so that sorting is rare. */
  enforce(inUse: Evictable): void {
    if (this.#measure() <= this.#limit) return;
    const oldestFirst = [...this.members].sort((a, b) => a.usedAt - b.usedAt);
    for (const member of oldestFirst.slice(0, -ALWAYS_KEPT)) {
      if (this.#measure() <= this.#limit * 0.75) break;
      if (member !== inUse) member.free();
    }
    this.now++;
  }

  /** For when the instance is gone, and there is nothing left to free. */
  forget(): void {
    for (const member of this.members) member.address = NULL;
    this.members.clear();
  }
}
