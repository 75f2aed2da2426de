/**
 * Checks an input, and chooses how it is searched: a short one in a single call, and any other by an
 * `Iteration`.
 */

import type { Source } from "../binding/encode.js";
import type { LoadedProgram } from "../binding/loaded.js";
import type { Request, Results } from "../binding/results.js";
import { searchShort } from "../binding/search.js";
import { SHORT_UNITS } from "../binding/window.js";
import { checkBounds } from "./bounds.js";
import { asBytes } from "./bytes.js";
import { needsBytes, wrongType } from "./check.js";
import { ChunkFeed } from "./feed.js";
import { Iteration } from "./iteration.js";
import type { SearchOptions } from "./types.js";

export class Dispatch<Searched extends LoadedProgram = LoadedProgram> {
  declare readonly program: Searched;
  declare readonly takesStrings: boolean;

  constructor(program: Searched, takesStrings: boolean) {
    this.program = program;
    this.takesStrings = takesStrings;
  }

  sourceOf(input: unknown): Source {
    const source = typeof input === "string" ? input : asBytes(input);
    if (source === undefined) throw wrongType("input", "a string or bytes", input);
    return source;
  }

  /** The first result, or for `Goal.Patterns` all of them. */
  first(input: unknown, at: SearchOptions | undefined, request: Request): Results {
    return this.searchShort(input, at, request, 1) ?? this.iteration(input, at).advance(request, 1);
  }

  /** The fast path. `undefined` if the search is not one for it. A single result in a string must be read at once. */
  searchShort(
    input: unknown,
    at: SearchOptions | undefined,
    request: Request,
    limit: number,
  ): Results | undefined {
    if (at !== undefined) return undefined;
    if (typeof input !== "string") return this.searchShortObject(input, request, limit);
    if (input.length > SHORT_UNITS || !this.takesStrings) return undefined;
    return searchShort(this.program, input, request, limit);
  }

  protected searchShortObject(
    input: unknown,
    request: Request,
    limit: number,
  ): Results | undefined {
    const bytes = this.sourceOf(input);
    return bytes.length > SHORT_UNITS
      ? undefined
      : searchShort(this.program, bytes, request, limit);
  }

  iteration(input: unknown, at: SearchOptions | undefined): Iteration<Searched> {
    const source = this.checked(this.sourceOf(input));
    const bounds = checkBounds(at, source);
    return new Iteration(
      this.program,
      source,
      bounds,
      new ChunkFeed(this.program, bounds.anchored, false),
    );
  }

  /** Whether the caller can change the input between the steps of an iterator. */
  mayChange(input: unknown): boolean {
    return typeof input !== "string";
  }

  checked(source: Source): Source {
    if (typeof source === "string" && !this.takesStrings) throw needsBytes();
    return source;
  }
}
