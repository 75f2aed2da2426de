/**
 * Keeps what lives in Wasm within a budget, since finalizers never run inside a synchronous loop.
 *
 * The least recently used go first, and caches before what they belong to. If something keeps being
 * needed after it went, the budget is too small for what is in use, so it grows by that much. It
 * shrinks again as new things arrive, as in Megiddo and Modha's adaptive replacement cache.
 */

import type { Address } from "../abi/index.js";

/** Something in Wasm that can be freed at any time, and is rebuilt when it is next needed. */
export interface Evictable {
  /** `NULL` while it is not in Wasm. */
  readonly address: Address;
  /** The budget's `now` when it was last used. */
  usedAt: number;
  /** Frees what only makes it quicker. */
  trim?(): void;
  free(): void;
  /** For when the instance is gone, and there is nothing left to free. */
  forget(): void;
}

/** What was last taken from a member, and when. */
interface Loss {
  bytes: number;
  at: number;
  /** The member was used again after an earlier loss. */
  isRepeated: boolean;
}

/** These stay whatever their size, so that a few large ones used in turn do not thrash. */
const ALWAYS_KEPT = 4;
/** More is freed than must be, so that sorting is rare. */
const SHARE_KEPT = 0.75;

export class Budget {
  readonly members = new Set<Evictable>();
  /** Moves on with each arrival. A finer clock would cost every search more than a store. */
  now = 0;
  #limit: number;
  readonly #least: number;
  readonly #most: number;
  readonly #measure: () => number;
  readonly #losses = new WeakMap<Evictable, Loss>();

  /** The limit stays between `least` and `most` bytes. */
  constructor(least: number, most: number, measure: () => number) {
    this.#limit = this.#least = least;
    this.#most = most;
    this.#measure = measure;
  }

  admit(member: Evictable, bytes: number): void {
    member.usedAt = ++this.now;
    this.members.add(member);
    if (this.#limit > this.#least && !this.#losses.has(member))
      this.#limit = Math.max(this.#least, this.#limit - bytes);
    this.enforce(member);
  }

  enforce(inUse: Evictable): void {
    if (this.#measure() <= this.#limit) return;
    this.#makeUpForLosses();
    if (this.#measure() <= this.#limit) return;
    const oldestFirst = [...this.members]
      .sort((a, b) => a.usedAt - b.usedAt)
      .slice(0, -ALWAYS_KEPT)
      .filter((member) => member !== inUse);
    this.#take(oldestFirst, (member) => member.trim?.());
    this.#take(oldestFirst, (member) => member.free());
    this.now++;
  }

  forget(): void {
    for (const member of this.members) member.forget();
    this.members.clear();
  }

  #makeUpForLosses(): void {
    for (const member of this.members) {
      const loss = this.#losses.get(member);
      if (loss === undefined || member.usedAt <= loss.at) continue;
      if (loss.isRepeated)
        this.#limit = Math.min(this.#most, this.#limit + loss.bytes / SHARE_KEPT);
      loss.isRepeated ||= loss.bytes > 0;
      loss.bytes = 0;
    }
  }

  #take(members: readonly Evictable[], takeFrom: (member: Evictable) => void): void {
    for (const member of members) {
      const before = this.#measure();
      if (before <= this.#limit * SHARE_KEPT) return;
      takeFrom(member);
      const { bytes = 0, isRepeated = false } = this.#losses.get(member) ?? {};
      this.#losses.set(member, {
        bytes: bytes + before - this.#measure(),
        at: this.now,
        isRepeated,
      });
    }
  }
}
