/**
 * The Wasm instance and the views of its memory.
 *
 * Wasm memory never shrinks, so the instance is replaced to give it back, and after a trap.
 * Whatever lives in it can be rebuilt from JavaScript values.
 */

import type { InitOutput } from "../../build/wasm/linrex.js";
import { Reply, type Address } from "../abi/index.js";
import { instantiate, outOfMemory } from "./memory.js";
import { getModule } from "./module.js";
import { copyResults, NO_RESULTS, type Results } from "./results.js";
import { stringBuiltinsFor } from "./string-builtins.js";

/** An instance that holds less than this is never replaced to save memory. */
const MIN_BLOAT = 128 << 20;

/** The package's declarations must not need those of Node. */
interface NodeBuffer {
  readonly length: number;
  write(text: string, offset: number, bytes: number, encoding: "utf16le"): number;
}

/** What clock.ts adds. The runtime, which has no clock, does without its code. */
export const hooks: {
  /** The engine asks this as it searches. It must not call Wasm or throw. */
  mustStop?: () => boolean;
  /** Called before each chunk that is copied to a text for a search. It may throw. */
  whileCopying?: (text: Address) => void;
} = {};

export class Instance {
  readonly exports = instantiate(getModule(), {
    binding: { mustStop: () => hooks.mustStop?.() },
  }) as unknown as InitOutput;
  bytes = new Uint8Array(this.exports.memory.buffer);
  words = new Int32Array(this.exports.memory.buffer);
  readonly stringBuiltins = stringBuiltinsFor(this.exports.memory);
  /** Memory has grown since the budgets were last checked. */
  hasGrown = false;
  /** The memory as one of Node's buffers, once that was needed. Growing empties it too. */
  buffer: NodeBuffer | undefined = undefined;
  readonly #reply = this.exports.replyAddress() >>> 2;

  /** Any call may grow the memory, which empties every view of it. */
  refresh(): void {
    if (this.words.length === 0) {
      this.bytes = new Uint8Array(this.exports.memory.buffer);
      this.words = new Int32Array(this.exports.memory.buffer);
      this.hasGrown = true;
    }
  }

  /** Calls an export that may allocate. The hottest calls spell this out, to spare the closure. */
  call<Result>(use: (exports: InitOutput) => Result): Result {
    try {
      const result = use(this.exports);
      this.refresh();
      return result;
    } catch (error) {
      throw this.abandon(error);
    }
  }

  /**
   * The error for a call that trapped: no memory was left, or no stack. Its state may be half changed,
   * so the next call gets a new instance.
   */
  abandon(trap: unknown): unknown {
    discardInstance();
    return this.exports.isOutOfMemory() ? outOfMemory() : trap;
  }

  reply(field: Reply): number {
    return this.words[this.#reply + field];
  }

  /** Where in `words` the results of the last call begin. */
  get resultsAt(): number {
    return this.reply(Reply.Results) >>> 2;
  }

  /** A copy of the results of the last call, which found `count` matches. */
  results(count: number, copy = copyResults): Results {
    if (count === 0) return NO_RESULTS;
    return copy(count, this.words, this.resultsAt, this.reply(Reply.ResultWords));
  }

  /** Appends the results of the last call to `list`, less their first `skipped` words. */
  appendResults(list: number[], skipped: number): void {
    const { words, resultsAt } = this;
    const end = resultsAt + this.reply(Reply.ResultWords);
    for (let at = resultsAt + skipped; at < end; at++) list.push(words[at]);
  }

  /** An inbox of at least this many words. */
  inbox(words: number): Address {
    return this.call((exports) => exports.inbox(words) >>> 0) as Address;
  }

  send(words: ArrayLike<number>): void {
    const first = this.inbox(words.length) / 4;
    for (let index = 0; index < words.length; index++) this.words[first + index] = words[index];
  }

  newText(): Address {
    return this.call((exports) => exports.textNew() >>> 0) as Address;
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
  if (current === undefined) return;
  const held = current.exports.memory.buffer.byteLength;
  if (held > MIN_BLOAT && held > 4 * (current.exports.bytesInUse() >>> 0)) discardInstance();
}
