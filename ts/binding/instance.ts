/**
 * The Wasm instance and the views of its memory.
 *
 * Wasm memory never shrinks, so the instance is replaced to give it back, and after a trap.
 * Whatever lives in it can be rebuilt from JavaScript values.
 */

import type { InitOutput } from "../../build/wasm/linrex.js";
import { LimitError } from "../errors.js";
import { copierFor } from "./copier.js";
import { getModule } from "./module.js";

/** The fixed words of the reply, as in crate/src/wasm/mod.rs. */
const REPLY_RESULTS = 0;
const REPLY_RESULT_WORDS = 1;
export const REPLY_PROGRESS = 2;
export const REPLY_START = 3;
export const REPLY_BEHIND = 4;

/** Rust's `u32::MAX`, as the views read it. */
export const NONE = -1;

export class Instance {
  readonly exports = new WebAssembly.Instance(getModule()).exports as unknown as InitOutput;
  bytes = new Uint8Array(this.exports.memory.buffer);
  words = new Int32Array(this.exports.memory.buffer);
  readonly copier = copierFor(this.exports.memory);
  /** Memory has grown since the budgets were last checked. */
  hasGrown = false;
  readonly #reply = this.exports.replyAddress() >>> 2;

  /** Any call may grow the memory, which empties every view of it. */
  refresh(): void {
    if (this.words.length === 0) {
      this.bytes = new Uint8Array(this.exports.memory.buffer);
      this.words = new Int32Array(this.exports.memory.buffer);
      this.hasGrown = true;
    }
  }

  reply(field: number): number {
    return this.words[this.#reply + field];
  }

  /** Where in `words` the results of the last call begin. */
  get results(): number {
    return this.reply(REPLY_RESULTS) >>> 2;
  }

  get resultWords(): number {
    return this.reply(REPLY_RESULT_WORDS);
  }

  /** The results of the last call, in memory of their own. */
  copyResults(): Int32Array<ArrayBuffer> {
    return this.words.slice(this.results, this.results + this.resultWords);
  }

  /** The address of an inbox of at least this many words. */
  inbox(words: number): number {
    const address = this.exports.inbox(words) >>> 0;
    this.refresh();
    return address;
  }

  send(words: readonly number[]): void {
    const first = this.inbox(words.length) / 4;
    for (let index = 0; index < words.length; index++) this.words[first + index] = words[index];
  }
}

let current: Instance | undefined;
const onDiscard: (() => void)[] = [];

export function instance(): Instance {
  return (current ??= new Instance());
}

/** Registers what forgets its addresses when the instance goes. */
export function whenDiscarded(forget: () => void): void {
  onDiscard.push(forget);
}

export function discardInstance(): void {
  current = undefined;
  for (const forget of onDiscard) forget();
}

/** Discards an instance that holds much memory and uses little of it. */
export function discardIfBloated(): void {
  const MIN_BLOAT = 128 << 20;
  if (current === undefined) return;
  const held = current.exports.memory.buffer.byteLength;
  if (held > MIN_BLOAT && held > 4 * (current.exports.bytesInUse() >>> 0)) discardInstance();
}

/**
 * For whatever a call into Wasm throws: no memory was left, or no stack. Its state may be half
 * changed, so the next call gets a new instance.
 */
export function abandon(error: unknown): unknown {
  const NEARLY_FULL = 2 ** 31;
  const isFull = (current?.exports.memory.buffer.byteLength ?? 0) > NEARLY_FULL;
  discardInstance();
  if (!isFull) return error;
  return new LimitError("the search needs more than the 4 GiB that Wasm can have", {
    kind: "input-too-large",
  });
}
