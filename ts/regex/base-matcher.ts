/**
 * The searches that a precompiled regex has too. This file is part of `linrex/runtime`, so it
 * imports nothing about groups, replacing or the options of a pattern.
 */

import { COUNT, EXISTS, lastResults, MATCHES, SPANS } from "../binding/search.js";
import { ALL } from "./bounds.js";
import { NEEDS_CURSOR, type Dispatch } from "./dispatch.js";
import { iterate } from "./iterate.js";
import { readMatch } from "./results.js";
import { DEFAULT_RESULT_LIMITS, tooManyResults } from "./result-limit.js";
import { countOf, lastSpans, spansOf } from "./spans.js";
import type { Input, Match, SearchOptions, ValueOf } from "./types.js";

export class BaseMatcher<Accepted extends Input> {
  readonly #dispatch: Dispatch;
  readonly #spanLimit: number;

  static {
    // Otherwise `text.replace(regex, "")` would search for the text "[object Object]".
    Object.defineProperty(this.prototype, Symbol.toPrimitive, {
      value() {
        throw new TypeError(
          "this regex is not a string or a RegExp: call its own methods, as in regex.find(text), or use LinearRegExp",
        );
      },
    });
  }

  constructor(dispatch: Dispatch, resultLimit: number = DEFAULT_RESULT_LIMITS.spans) {
    this.#dispatch = dispatch;
    this.#spanLimit = resultLimit;
  }

  isMatch(input: Accepted, at?: SearchOptions): boolean {
    const dispatch = this.#dispatch;
    const count = dispatch.searchShort(input, at, EXISTS, 1);
    return (count === NEEDS_CURSOR ? dispatch.cursor(input, at).advance(EXISTS, 1) : count) > 0;
  }

  /** The leftmost match. */
  find<I extends Accepted>(input: I, at?: SearchOptions): Match<ValueOf<I>> | null;
  find(input: Accepted, at?: SearchOptions): Match | null {
    const dispatch = this.#dispatch;
    const count = dispatch.searchShort(input, at, MATCHES, 1);
    if (count === 0) return null;
    const cursor = count === NEEDS_CURSOR ? dispatch.cursor(input, at) : undefined;
    if (cursor?.advance(MATCHES, 1) === 0) return null;
    const { words, results } = lastResults();
    return readMatch(dispatch.sourceOf(input), words, results, cursor?.base ?? 0);
  }

  /** Every match, lazily. They do not overlap, and none is empty right after another. */
  findAll<I extends Accepted>(input: I, at?: SearchOptions): IterableIterator<Match<ValueOf<I>>>;
  findAll(input: Accepted, at?: SearchOptions): IterableIterator<Match> {
    return iterate(this.#dispatch, input, at, undefined);
  }

  count(input: Accepted, at?: SearchOptions): number {
    const count = this.#dispatch.searchShort(input, at, COUNT, ALL);
    return count === NEEDS_CURSOR ? countOf(this.#dispatch.cursor(input, at)) : count;
  }

  /** The start and end of every match in turn. */
  spans(input: Accepted, at?: SearchOptions): Uint32Array {
    const count = this.#dispatch.searchShort(input, at, SPANS, ALL);
    if (count === NEEDS_CURSOR) return spansOf(this.#dispatch.cursor(input, at), this.#spanLimit);
    if (count > this.#spanLimit) throw tooManyResults(this.#spanLimit);
    return lastSpans(count, 0);
  }
}
