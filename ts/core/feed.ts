/** Brings the text that a search needs into Wasm, and as little more as it can. */

import { Form, Progress } from "../abi/index.js";
import type { LoadedProgram } from "../binding/loaded.js";
import type { Position } from "../binding/search.js";
import { FIRST_UNITS, STEP_UNITS, windowFor, type Text, type Window } from "../binding/window.js";

/** What is copied at first for a search that begins where its match would. */
const NEAR_UNITS = 192;

/** How much of its text a search is likely to read. */
export enum Demand {
  /** Up to its next few matches. */
  Little,
  /** All of it, though it can take it in steps. */
  Much,
  /** All of it at once. */
  Whole,
}

/** One serves one iteration. */
export interface Feed {
  /**
   * The text in which to search next, or `undefined` if no match is left. It may move the position on.
   * `isRetry` says that the last text was not enough, and the position's `progress` says why.
   */
  supply(position: Position, demand: Demand, isRetry: boolean): Text | undefined;
}

/** Copies the input in chunks, from where the search stands. */
export class ChunkFeed implements Feed {
  readonly #program: LoadedProgram;
  readonly #isAnchored: boolean;
  /** Whether the program can leave out parts of a string. */
  readonly #prefilters: boolean;

  constructor(program: LoadedProgram, isAnchored: boolean, prefilters: boolean) {
    this.#program = program;
    this.#isAnchored = isAnchored;
    this.#prefilters = prefilters;
  }

  supply(position: Position, demand: Demand, isRetry: boolean): Window | undefined {
    return this.copy(position, demand, isRetry, this.#isAnchored);
  }

  /** `isNear` says that the next match is likely to begin at once. */
  protected copy(position: Position, demand: Demand, isRetry: boolean, isNear: boolean): Window {
    const { source, start, end } = position;
    const program = this.#program;
    const form = typeof source === "string" ? program.stringForm : Form.Bytes;
    const window = windowFor(source, form);
    if (isRetry && position.progress === Progress.NeedsContext) {
      window.widen(source, start);
    } else if (isRetry) {
      window.extend(source, start, end);
    } else if (demand === Demand.Little) {
      window.cover(source, form, this, start, end, isNear ? NEAR_UNITS : FIRST_UNITS);
    } else if (demand === Demand.Whole || program.looksFar) {
      // A search that reads past its excerpt is void, so one for many matches would never get far.
      window.cover(source, form, this, start, end, Infinity);
    } else {
      window.cover(
        source,
        form,
        this,
        start,
        end,
        STEP_UNITS,
        this.#prefilters ? program.address : undefined,
      );
    }
    return window;
  }
}
