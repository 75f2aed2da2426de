/**
 * The part of an input that is in Wasm for the time being.
 *
 * A window opens where a search starts and grows each time that the search asks for more, so an
 * early match pays for little of a huge input. A large window slides instead of growing.
 */

import { append, BYTES, CODE_UNITS, reserve, type Sieving, type Source } from "./encode.js";
import { discardIfBloated, instance, whenDiscarded, type Instance } from "./instance.js";

/** Units on either side of the bounds, enough for any program that does not look far. */
const CONTEXT = 24;
export const FIRST_UNITS = 4096;
/** Text is searched in steps of this size, while it is still in the processor's cache. */
export const STEP_UNITS = 96 << 10;
/** Inputs up to this long have a window of their own, and so leave a long one's copy alone. */
const SHORT_UNITS = FIRST_UNITS;
/** A string's copy serves later searches of it too, so more of it is kept. Bytes may change. */
const KEPT_OF_STRING = 8 << 20;
const KEPT_OF_BYTES = 256 << 10;
/** From this size on, an undecided stretch grows more slowly. */
const LARGE_UNITS = 8 << 20;
/** How many units can be compared in the time that it takes to copy one. */
const COMPARED_PER_COPIED = 16;
/** A longer input is let go of once the current task is over. */
const MAX_IDLE_UNITS = 2 << 20;

/** What a search needs of a text in Wasm: it holds the input's units from `from` up to `to`. */
export interface Text {
  readonly address: number;
  readonly from: number;
  readonly to: number;
}

export class Window implements Text {
  address = 0;
  from = 0;
  to = 0;
  /** The search that last used the window. */
  #user: unknown = undefined;
  /** The string that is held, which other searches of it can use too. */
  #string = "";
  /** The units copied from strings of that length since one was last found to differ. */
  #copied = 0;
  #form = BYTES;
  /** Set while the user's program may leave out what it cannot match. */
  #sieving: Sieving | undefined = undefined;
  /** Parts of the string are left out, so the copy serves no other search. */
  #hasGaps = false;
  /** Other searches have asked for this string, so a whole copy is worth making. */
  #isShared = false;
  #isReleaseDue = false;

  constructor() {
    whenDiscarded(() => this.forget());
  }

  protected forget(): void {
    this.address = 0;
    this.disown();
  }

  protected disown(): void {
    this.#user = undefined;
    this.#string = "";
  }

  protected create(wasm: Instance): void {
    this.address = wasm.exports.textNew();
  }

  /**
   * Makes the window hold about the first `reach` units of `start..end`. `sieveFor` is the program
   * for which it may leave gaps, until the next call.
   */
  cover(
    source: Source,
    form: number,
    user: object,
    start: number,
    end: number,
    reach: number,
    sieveFor = 0,
  ): void {
    const from = Math.max(0, start - CONTEXT);
    const isOwn = this.#user === user;
    if (!isOwn) this.#isShared = form === this.#form && this.#holds(source);
    const isHeld = isOwn || (this.#isShared && !this.#hasGaps);
    ENGINE: this.#sieving =
      sieveFor === 0 || this.#isShared ? undefined : { program: sieveFor, hasGaps: false };
    this.#form = form;
    if (!isHeld || from < this.from || from > this.to) this.#open(source, from);
    this.#user = user;
    // Of two equal strings, keeping the newer makes the next comparison one of addresses.
    this.#string = typeof source === "string" ? source : "";
    if (this.to < start + reach / 2)
      this.#fill(source, Math.min(lastNeeded(source, end), start + reach));
  }

  /** Takes in more of the input, for a search that has come as far as `start`. */
  extend(source: Source, start: number, end: number): void {
    const kept = typeof source === "string" ? KEPT_OF_STRING : KEPT_OF_BYTES;
    const passed = start - CONTEXT - this.from;
    const slides = passed > kept && passed > this.to - start;
    // A search that cannot get past `start` reads all of that again, which costs several times as
    // much as copying it. So that part grows eightfold, or once it is large, doubles.
    const undecided = this.to - start;
    const growth = undecided < LARGE_UNITS ? 7 * undecided : undecided;
    const to = this.to + Math.max(FIRST_UNITS, Math.min(STEP_UNITS, this.to - this.from), growth);
    if (slides) this.#open(source, start - CONTEXT);
    this.#fill(source, Math.min(lastNeeded(source, end), to));
  }

  /**
   * Comparing two strings may read all of both, which an early match must not pay for. So they are
   * compared only once copying from them has cost about as much.
   */
  #holds(source: Source): boolean {
    if (source.length === this.#string.length && source.length > 0) {
      if (this.#copied * COMPARED_PER_COPIED < source.length) return false;
      if (source === this.#string) return true;
    }
    this.#copied = 0;
    return false;
  }

  #open(source: Source, from: number): void {
    const wasm = instance();
    if (this.address === 0) this.create(wasm);
    wasm.exports.textClear(this.address, this.#form);
    this.from = this.to = from;
    this.#hasGaps = false;
    if (source.length > MAX_IDLE_UNITS && !this.#isReleaseDue) {
      this.#isReleaseDue = true;
      void Promise.resolve().then(() => this.#release());
    }
  }

  #fill(source: Source, to: number): void {
    if (to <= this.to) return;
    this.#copied += to - this.to;
    try {
      this.to = append(instance(), this.address, source, this.to, to, this.#sieving);
      ENGINE: this.#hasGaps ||= this.#sieving?.hasGaps === true;
    } catch (error) {
      this.disown();
      throw error;
    }
  }

  #release(): void {
    this.#isReleaseDue = false;
    if (this.address !== 0) instance().exports.textFree(this.address);
    this.forget();
    discardIfBloated();
  }
}

/** Has room for any short input from the start, so that its address never changes. */
class ShortWindow extends Window {
  #room = new Uint8Array(0);
  roomAddress = 0;

  protected override forget(): void {
    super.forget();
    this.#room = new Uint8Array(0);
  }

  protected override create(wasm: Instance): void {
    super.create(wasm);
    this.roomAddress = reserve(wasm, this.address, SHORT_UNITS * 4);
  }

  /** Gives up the contents, for the caller to write UTF-8 in their place. */
  room(wasm: Instance): Uint8Array {
    this.disown();
    if (this.#room.length === 0) {
      if (this.address === 0) this.create(wasm);
      wasm.refresh();
      this.#room = wasm.bytes.subarray(this.roomAddress, this.roomAddress + SHORT_UNITS * 3);
    }
    return this.#room;
  }
}

export const shortWindow = new ShortWindow();
const longWindow = new Window();
/** So that patterns that need either form can take turns on one string. */
const longCodeUnitsWindow = new Window();

export function windowFor(source: Source, form: number): Window {
  if (source.length <= SHORT_UNITS) return shortWindow;
  return form === CODE_UNITS ? longCodeUnitsWindow : longWindow;
}

/** The end of what a search up to `end` reads. */
export function lastNeeded(source: Source, end: number): number {
  return Math.min(source.length, end + CONTEXT);
}

/** Puts strings in Wasm with a separator, which keeps lone surrogates of neighbours from pairing. */
export function loadList(strings: readonly string[], form: number): Text {
  return loadWhole(strings.length === 1 ? strings[0] : strings.join("\n"), form);
}

export function loadWhole(source: Source, form: number): Text {
  const window = windowFor(source, form);
  window.cover(source, form, {}, 0, source.length, Infinity);
  return window;
}
