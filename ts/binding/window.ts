/**
 * The part of an input that is in Wasm for the time being.
 *
 * A window opens where a search starts and grows each time that the search asks for more, so an
 * early match pays for little of a huge input. A large window slides instead of growing.
 */

import { Form, NULL, type Address } from "../abi/index.js";
import { Appender, reserve, type Source } from "./encode.js";
import { discardIfBloated, hooks, instance, whenDiscarded, type Instance } from "./instance.js";

/** Inputs up to this long are searched in a single call. */
export const SHORT_UNITS = 512;
/** Units on either side of the bounds, enough for any assertion and a short look-around. */
const CONTEXT = 24;
export const FIRST_UNITS = 4096;
/** Text is searched in steps of this size, while it is still in the processor's cache. */
export const STEP_UNITS = 96 << 10;
/** Inputs up to this long have a window of their own, and so leave a long one's copy alone. */
const SMALL_UNITS = FIRST_UNITS;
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
  readonly address: Address;
  readonly from: number;
  readonly to: number;
}

export class Window implements Text {
  address = NULL;
  from = 0;
  to = 0;
  /** The search that last used the window. */
  #user: unknown = undefined;
  /** The string that is held, which other searches of it can use too. */
  #string = "";
  /** The units copied from strings of that length since one was last found to differ. */
  #copied = 0;
  /** That of the last input. */
  #length = 0;
  #form = Form.Bytes;
  readonly #appender = new Appender();
  /** Parts of the string are left out, so the copy serves no other search. */
  #hasGaps = false;
  /** Other searches have asked for this string, so a whole copy is worth making. */
  #isShared = false;
  #isReleaseDue = false;

  constructor() {
    whenDiscarded(() => this.forget());
  }

  protected forget(): void {
    this.address = NULL;
    this.disown();
  }

  protected disown(): void {
    this.#user = undefined;
    this.#string = "";
  }

  protected create(wasm: Instance): void {
    this.address = wasm.newText();
  }

  /**
   * Makes the window hold about the first `reach` units of `start..end`. `prefilter` is a program
   * for which it may leave gaps, until the next call.
   */
  cover(
    source: Source,
    form: Form,
    user: object,
    start: number,
    end: number,
    reach: number,
    prefilter = NULL,
  ): void {
    const from = Math.max(0, start - CONTEXT);
    const isOwn = this.#user === user;
    if (!isOwn) this.#isShared = form === this.#form && this.#holds(source);
    const isHeld = isOwn || (this.#isShared && !this.#hasGaps);
    this.#appender.prefilter = this.#isShared ? NULL : prefilter;
    // A string of the same length is likely to be the same, or an edit of it.
    if (source.length !== this.#length) this.#appender.suitsEncoder = undefined;
    this.#length = source.length;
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
    const growth = growthOf(this.to - start);
    const to = this.to + Math.max(FIRST_UNITS, Math.min(STEP_UNITS, this.to - this.from), growth);
    if (slides) this.#open(source, start - CONTEXT);
    this.#fill(source, Math.min(lastNeeded(source, end), to));
  }

  /** Takes in more on both sides of `start`, for a look-around that needs it. */
  widen(source: Source, start: number): void {
    const to = this.to + Math.max(FIRST_UNITS, growthOf(this.to - start));
    if (this.from > 0) {
      this.#open(
        source,
        Math.max(0, this.from - Math.max(FIRST_UNITS, growthOf(start - this.from))),
      );
    }
    this.#fill(source, Math.min(source.length, to));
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
    if (this.address === NULL) this.create(wasm);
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
      const wasm = instance();
      const appender = this.#appender;
      this.to = appender.append(wasm, this.address, source, this.to, to, hooks.whileCopying);
      this.#hasGaps ||= appender.prefilter !== NULL && wasm.exports.textHasGaps(this.address) !== 0;
    } catch (error) {
      this.disown();
      throw error;
    }
  }

  #release(): void {
    this.#isReleaseDue = false;
    if (this.address !== NULL) instance().exports.textFree(this.address);
    this.forget();
    discardIfBloated();
  }
}

/**
 * A search that cannot be settled reads all of its text again, which costs several times as much as
 * copying it. So that text grows eightfold, or once it is large, doubles.
 */
function growthOf(units: number): number {
  return units < LARGE_UNITS ? 7 * units : units;
}

/** Has room for any short input from the start, so that its address never changes. */
class SmallWindow extends Window {
  #room = new Uint8Array(0);
  roomAddress = NULL;

  protected override forget(): void {
    super.forget();
    this.#room = new Uint8Array(0);
  }

  protected override create(wasm: Instance): void {
    super.create(wasm);
    this.roomAddress = reserve(wasm, this.address, SMALL_UNITS * 4);
  }

  /** Gives up the contents, for the caller to write UTF-8 in their place. */
  room(wasm: Instance): Uint8Array {
    this.disown();
    if (this.#room.length === 0) {
      if (this.address === NULL) this.create(wasm);
      wasm.refresh();
      this.#room = wasm.bytes.subarray(this.roomAddress, this.roomAddress + SMALL_UNITS * 3);
    }
    return this.#room;
  }
}

export const smallWindow = new SmallWindow();
const largeWindow = new Window();
/** So that patterns that need either form can take turns on one string. */
const largeCodeUnitsWindow = new Window();

export function windowFor(source: Source, form: Form): Window {
  if (source.length <= SMALL_UNITS) return smallWindow;
  return form === Form.CodeUnits ? largeCodeUnitsWindow : largeWindow;
}

/** The end of what a search up to `end` reads. */
export function lastNeeded(source: Source, end: number): number {
  return Math.min(source.length, end + CONTEXT);
}

/** Puts strings in Wasm with a separator, which keeps lone surrogates of neighbours from pairing. */
export function loadList(strings: readonly string[], form: Form): Text {
  return loadWhole(strings.length === 1 ? strings[0] : strings.join("\n"), form);
}

export function loadWhole(source: Source, form: Form): Text {
  const window = windowFor(source, form);
  window.cover(source, form, {}, 0, source.length, Infinity);
  return window;
}
