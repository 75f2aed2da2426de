/** What a search needs of a program, whether the engine compiled it or the runtime loaded it. */

import {
  Description,
  Form,
  NONE,
  NULL,
  ProgramFlag,
  type Address,
  type Progress,
} from "../abi/index.js";
import type { Instance } from "./instance.js";
import { indexOf, lengthOf } from "./strings.js";

/** A check for the required character that fails to rule a string out costs one credit. */
const MAX_CREDIT = 32;
const CREDIT_FOR_RULING_OUT = 4;
/** With no credit left, the check is left out for this many strings. */
const PAUSE = 256;

export abstract class LoadedProgram {
  address = NULL;
  /** The form in which it needs strings. */
  stringForm = Form.String;
  /** A search may read far from its match. */
  looksFar = false;
  /** A search may pass a limit, since the pattern backtracks or has counters. */
  mayFail = false;
  /** No match has fewer UTF-16 code units. */
  minLength = 0;
  #requiredChar = "";
  #credit = MAX_CREDIT;

  /** Puts it in Wasm if need be. That uses a window, so this comes before loading an input. */
  abstract load(): Address;

  abstract afterSearch(wasm: Instance): void;

  /** Throws if a search has failed, which it can only if `mayFail`. */
  checkProgress?(progress: Progress): void;

  /** Takes in the `Description` that begins at `at`. */
  protected describe(words: Int32Array, at: number): void {
    const [flags, required] = [words[at + Description.Flags], words[at + Description.RequiredChar]];
    this.stringForm = flags & ProgramFlag.SplitsPairs ? Form.CodeUnits : Form.String;
    this.looksFar = (flags & ProgramFlag.LooksFar) !== 0;
    this.mayFail = (flags & (ProgramFlag.Backtracks | ProgramFlag.HasCounters)) !== 0;
    this.minLength = words[at + Description.MinChars] >>> 0;
    this.#requiredChar = required === NONE ? "" : String.fromCharCode(required);
  }

  /** Whether a look that is far cheaper than a call into Wasm shows that a short `text` has no match. */
  rulesOut(text: string): boolean {
    if (lengthOf(text) < this.minLength) return true;
    if (this.#requiredChar === "") return false;
    if (this.#credit < 0) {
      if (++this.#credit === 0) this.#credit = MAX_CREDIT;
    } else if (indexOf(text, this.#requiredChar, 0) >= 0) {
      if (--this.#credit < 0) this.#credit = -PAUSE;
    } else {
      this.#credit = Math.min(MAX_CREDIT, this.#credit + CREDIT_FOR_RULING_OUT);
      return true;
    }
    return false;
  }
}
