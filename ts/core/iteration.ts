/** An iteration over the matches in one input. It keeps nothing in Wasm, so others may run in between. */

import { Goal, Mode, Previous, Progress } from "../abi/index.js";
import type { Source } from "../binding/encode.js";
import type { LoadedProgram } from "../binding/loaded.js";
import { NO_RESULTS, type Request, type Results } from "../binding/results.js";
import { searchFrom, type Position } from "../binding/search.js";
import { inputShrunk, tooLarge } from "../errors.js";
import { Demand, type Feed } from "./feed.js";

export const MAX_INPUT_UNITS = 1 << 30;
/** As a limit on matches. It is the greatest that V8 keeps as a small integer everywhere. */
export const ALL = MAX_INPUT_UNITS - 1;
/** A search for this many matches is unlikely to be over soon. */
const MANY_MATCHES = 512;

export interface Bounds {
  readonly start: number;
  readonly end: number;
  /** The first match begins at `start`, and each next one where the last ended. */
  readonly anchored: boolean;
  /** An empty match may follow another match, as in JavaScript. */
  readonly touching?: boolean;
}

export function wholeOf(source: Source): Bounds {
  return { start: 0, end: source.length, anchored: false };
}

export class Iteration<Searched extends LoadedProgram = LoadedProgram> implements Position {
  readonly program: Searched;
  readonly source: Source;
  start: number;
  readonly end: number;
  previous: number = Previous.Nothing;
  progress = Progress.Paused;
  readonly #mode: number;
  readonly #feed: Feed;

  constructor(program: Searched, source: Source, bounds: Bounds, feed: Feed) {
    if (source.length > MAX_INPUT_UNITS) throw tooLarge();
    this.program = program;
    this.source = source;
    this.start = bounds.start;
    this.end = bounds.end;
    this.#mode = (bounds.anchored ? Mode.Anchored : 0) | (bounds.touching ? Mode.Touching : 0);
    this.#feed = feed;
  }

  /** Under a time limit, says that each `advance` is a step of an iterator, and has the whole limit. */
  timeEachStep?(): void;

  /** Under a time limit, says that the caller's own code runs between the steps, and does not count. */
  timeOnlySearches?(): void;

  /** Under a time limit, runs work that counts as the searches do, and that calls `checkTime`. */
  timed?(work: () => void): void;

  get isDone(): boolean {
    return this.progress === Progress.Finished;
  }

  /** Finds up to `limit` more results. Only at the end are there none. */
  advance(request: Request, limit: number): Results {
    if (this.isDone) return NO_RESULTS;
    if (this.end > this.source.length) throw inputShrunk();
    this.program.load();
    const demand =
      request === (Goal.Patterns as Request)
        ? Demand.Whole
        : limit >= MANY_MATCHES
          ? Demand.Much
          : Demand.Little;
    for (let isRetry = false; ; isRetry = true) {
      const text = this.#feed.supply(this, demand, isRetry);
      if (text === undefined) {
        this.progress = Progress.Finished;
        return NO_RESULTS;
      }
      const results = searchFrom(this.program, text, this, request | this.#mode, limit);
      if (results.count > 0 || this.progress === Progress.Finished) return results;
    }
  }
}
