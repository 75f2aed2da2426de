/** Iterations over a string that may need no copy of it in Wasm. */

import { Goal, Progress } from "../abi/index.js";
import type { LiteralSearches } from "../binding/short/literal.js";
import type { Program } from "../binding/program.js";
import { NO_RESULTS, type Request, type Results } from "../binding/results.js";
import { searchString } from "../binding/search.js";
import { lasting } from "../binding/transient.js";
import type { Feed } from "./feed.js";
import { Iteration, wholeOf, type Bounds } from "./iteration.js";

/** Whether the short searches can find out what is asked. */
export function isForShortSearches(request: Request): boolean {
  return request !== (Goal.Earliest as Request) && request !== (Goal.Patterns as Request);
}

/** Over all of a short string. Its first step is a short search, which mostly leaves nothing to find. */
export class ShortIteration extends Iteration<Program> {
  /** How many matches that search found, until the iteration has gone past them. `undefined` before it. */
  #taken: number | undefined;

  constructor(program: Program, text: string, feed: Feed) {
    super(program, text, wholeOf(text), feed);
  }

  override advance(request: Request, limit: number): Results {
    if (this.#taken === undefined && isForShortSearches(request)) {
      const results = searchString(this.program, this.source as string, request, limit);
      this.#taken = results?.count ?? 0;
      if (results !== undefined && results.count < limit) this.progress = Progress.Finished;
      if (results !== undefined) return lasting(results);
    }
    this.#taken ??= 0;
    while (this.#taken > 0 && !this.isDone)
      this.#taken -= super.advance(Goal.Ends, this.#taken).count;
    return super.advance(request, limit);
  }
}

/** For a pattern that is one plain string. */
export class LiteralIteration extends Iteration<Program> {
  readonly #literal: LiteralSearches;
  /** It ends where the search does. */
  readonly #text: string;

  constructor(
    program: Program,
    literal: LiteralSearches,
    text: string,
    bounds: Bounds,
    feed: Feed,
  ) {
    super(program, text, bounds, feed);
    this.#literal = literal;
    this.#text = text.slice(0, bounds.end);
  }

  override advance(request: Request, limit: number): Results {
    if (this.isDone) return NO_RESULTS;
    if (!isForShortSearches(request)) return super.advance(request, limit);
    const results = this.#literal.findSome(this.#text, this.start, request, limit);
    this.start = this.#literal.resumeAt;
    if (this.start > this.end) this.progress = Progress.Finished;
    return lasting(results);
  }
}
