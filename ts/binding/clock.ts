/**
 * Stops searches that take too long, or that are no longer wanted.
 *
 * The engine asks `mustStop` after every so much work, well under a millisecond. If the answer is yes it returns at once,
 * and `throwIfStopped` throws in place of its results. A timer reads the time only from its first question on, so a short
 * search pays nothing.
 */

import type { Address } from "../abi/index.js";
import { outOfTime } from "../errors.js";
import { hooks, instance } from "./instance.js";

/** Measures one call of the user's, which may take many calls into Wasm. */
export class Timer {
  readonly limit: number;
  /** What was spent before it was last paused. */
  #spent = 0;
  /** When it began to run. `undefined` until it is next looked at. */
  #since: number | undefined;

  constructor(limit: number) {
    this.limit = limit;
  }

  get isUp(): boolean {
    const now = performance.now();
    return this.#spent + now - (this.#since ??= now) >= this.limit;
  }

  /** The milliseconds up to its last pause. */
  get spent(): number {
    return this.#spent;
  }

  /** Leaves out the time until it is next looked at. */
  pause(): void {
    if (this.#since !== undefined) this.#spent += performance.now() - this.#since;
    this.#since = undefined;
  }

  reset(spent = 0): void {
    [this.#spent, this.#since] = [spent, undefined];
  }

  /** Runs searches against this timer, or against one that is already running. They must not call the user's code. */
  measure<Result>(search: () => Result): Result {
    if (running !== undefined) return search();
    listen(this);
    try {
      return search();
    } finally {
      listen(undefined);
    }
  }
}

/** The timer of `measure`. */
let running: Timer | undefined;
/** Without one, a call into Wasm is timed on its own: its limit, and its timer once it has asked. */
let limitOfCall: number | undefined;
let timerOfCall: Timer | undefined;
let interruption: (() => Error | undefined) | undefined;
/** Why the search that is under way was stopped. */
let reason: Error | undefined;

function listen(timer: Timer | undefined): void {
  running = timer;
  hooks.whileCopying = timer && beforeChunk;
}

function beforeChunk(text: Address): void {
  checkTime();
  instance().call((exports) => exports.textMakeRoom(text));
  throwIfStopped();
}

/** Comes before each call into Wasm that searches. */
export function beginSearch(timeLimit: number | undefined): void {
  limitOfCall = timeLimit;
  timerOfCall = undefined;
  hooks.mustStop ??= mustStop;
}

function mustStop(): boolean {
  if (running === undefined && limitOfCall !== undefined) timerOfCall ??= new Timer(limitOfCall);
  const timer = running ?? timerOfCall;
  reason = interruption?.() ?? (timer?.isUp ? outOfTime(timer.limit) : undefined);
  return reason !== undefined;
}

/** Comes after each such call. */
export function throwIfStopped(): void {
  if (reason === undefined) return;
  const error = reason;
  reason = undefined;
  throw error;
}

/** For work in JavaScript, within `measure`. */
export function checkTime(): void {
  if (running?.isUp) throw outOfTime(running.limit);
}

/** Gives all the searches of `search` one time limit together, if the program has any. */
export function withinTimeLimit<Result>(
  { timeLimit }: { readonly timeLimit: number | undefined },
  search: () => Result,
): Result {
  return timeLimit === undefined ? search() : new Timer(timeLimit).measure(search);
}

/**
 * Has every long search on this thread call `check` as it goes, until this is called again. If that returns an
 * error, the search stops and throws it. `check` must be quick, and must neither throw nor search.
 */
export function interruptWith(check: (() => Error | undefined) | undefined): void {
  interruption = check;
}
