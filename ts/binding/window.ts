/**
 * The part of an input that is in Wasm for the time being.
 *
 * A window opens where a search starts and doubles each time that the search asks for more, so an
 * early match pays for little of a huge input. A large window slides instead of growing.
 */

import { append, reserve, type Source } from "./encode.js";
import { discardIfBloated, instance, whenDiscarded, type Instance } from "./instance.js";

/** Units on either side of the bounds, enough for the characters that assertions look at. */
const CONTEXT = 8;
const FIRST_UNITS = 4096;
/** Inputs up to this long have a window of their own, and so leave a long one's copy alone. */
export const SHORT_UNITS = FIRST_UNITS;
/** A string's copy serves later searches of it too, so more of it is kept. Bytes may change. */
const KEPT_OF_STRING = 8 << 20;
const KEPT_OF_BYTES = 256 << 10;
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
  /** The string that is held, or the search whose bytes are. */
  owner: unknown = undefined;
  #isReleaseDue = false;

  constructor() {
    whenDiscarded(() => this.forget());
  }

  protected forget(): void {
    this.address = 0;
    this.owner = undefined;
  }

  protected create(wasm: Instance): void {
    this.address = wasm.exports.textNew();
  }

  /** Makes the window hold the first part of `start..end`, or with `whole` all of it. */
  cover(source: Source, owner: unknown, start: number, end: number, whole: boolean): void {
    const from = Math.max(0, start - CONTEXT);
    if (this.owner !== owner || from < this.from || from > this.to) this.#open(source, owner, from);
    const wanted = lastNeeded(source, end);
    if (whole) this.#fill(source, wanted);
    else if (this.to < start + FIRST_UNITS / 2)
      this.#fill(source, Math.min(wanted, start + FIRST_UNITS));
  }

  /** Takes in more of the input, for a search that has come as far as `start`. */
  extend(source: Source, start: number, end: number): void {
    const kept = typeof source === "string" ? KEPT_OF_STRING : KEPT_OF_BYTES;
    const passed = start - CONTEXT - this.from;
    const slides = passed > kept && passed > this.to - start;
    const to = this.to + (slides ? kept : Math.max(FIRST_UNITS, this.to - this.from));
    if (slides) this.#open(source, this.owner, start - CONTEXT);
    this.#fill(source, Math.min(lastNeeded(source, end), to));
  }

  #open(source: Source, owner: unknown, from: number): void {
    const wasm = instance();
    if (this.address === 0) this.create(wasm);
    wasm.exports.textClear(this.address, Number(typeof source === "string"));
    this.from = this.to = from;
    this.owner = owner;
    if (source.length > MAX_IDLE_UNITS && !this.#isReleaseDue) {
      this.#isReleaseDue = true;
      void Promise.resolve().then(() => this.#release());
    }
  }

  #fill(source: Source, to: number): void {
    if (to <= this.to) return;
    // If this throws, the window belongs to nobody.
    const { owner } = this;
    this.owner = undefined;
    this.to = append(instance(), this.address, source, this.to, to);
    this.owner = owner;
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
  #roomAddress = 0;

  protected override forget(): void {
    super.forget();
    this.#room = new Uint8Array(0);
  }

  protected override create(wasm: Instance): void {
    super.create(wasm);
    this.#roomAddress = reserve(wasm, this.address, SHORT_UNITS * 4);
  }

  /** Gives up the contents, for the caller to write a string's UTF-8 in their place. */
  room(wasm: Instance): Uint8Array {
    this.owner = undefined;
    if (this.#room.length === 0) {
      if (this.address === 0) this.create(wasm);
      wasm.refresh();
      this.#room = wasm.bytes.subarray(this.#roomAddress, this.#roomAddress + SHORT_UNITS * 3);
    }
    return this.#room;
  }
}

export const shortWindow = new ShortWindow();
const longWindow = new Window();

export function windowFor(source: Source): Window {
  return source.length <= SHORT_UNITS ? shortWindow : longWindow;
}

/** The end of what a search up to `end` reads. */
export function lastNeeded(source: Source, end: number): number {
  return Math.min(source.length, end + CONTEXT);
}

/** Puts strings in Wasm with a separator, which keeps lone surrogates of neighbours from pairing. */
export function loadList(strings: readonly string[]): Text {
  const joined = strings.length === 1 ? strings[0] : strings.join("\n");
  const window = windowFor(joined);
  window.cover(joined, joined, 0, joined.length, true);
  return window;
}
