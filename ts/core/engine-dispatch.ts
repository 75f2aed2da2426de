/** The dispatch of `Regex` and `RegexSet`, which also take a `Haystack`. */

import { Mode } from "../abi/index.js";
import type { Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { NO_RESULTS, type Request, type Results } from "../binding/results.js";
import { searchShortResident, searchString } from "../binding/search.js";
import { lasting } from "../binding/transient.js";
import { SHORT_UNITS } from "../binding/window.js";
import { checkBounds } from "../core/bounds.js";
import { Dispatch } from "../core/dispatch.js";
import { iterationOver } from "../core/engine-feeds.js";
import type { Iteration } from "../core/iteration.js";
import type { SearchOptions } from "../core/types.js";
import { isForShortSearches } from "./string-iterations.js";
import { contentsOf, sourceOf } from "./haystack.js";

export class EngineDispatch extends Dispatch<Program> {
  override sourceOf(input: unknown): Source {
    return sourceOf(input);
  }

  override searchShort(
    input: unknown,
    at: SearchOptions | undefined,
    request: Request,
    limit: number,
  ): Results | undefined {
    if (typeof input !== "string" || !this.takesStrings || !isForShortSearches(request))
      return super.searchShort(input, at, request, limit);
    const results =
      at === undefined
        ? searchString(this.program, input, request, limit)
        : this.#searchFrom(input, at, request, limit);
    // An iterator reads any further records later.
    return results !== undefined && results.count > 1 ? lasting(results) : results;
  }

  #searchFrom(
    text: string,
    at: SearchOptions,
    request: Request,
    limit: number,
  ): Results | undefined {
    const { start, end, anchored } = checkBounds(at, text);
    if (end < text.length || limit > 1) return undefined;
    if (this.program.probes.ruleOut(text, start, anchored)) return NO_RESULTS;
    return this.program.shortSearches?.search(
      text,
      start,
      anchored ? request | Mode.Anchored : request,
      1,
    );
  }

  protected override searchShortObject(
    input: unknown,
    request: Request,
    limit: number,
  ): Results | undefined {
    const contents = contentsOf(input);
    if (contents === undefined) return super.searchShortObject(input, request, limit);
    const source = this.checked(contents.source);
    if (source.length > SHORT_UNITS) return undefined;
    if (typeof source === "string" && this.program.requiredChar.rulesOut(source)) return NO_RESULTS;
    return searchShortResident(this.program, source, contents.resident, request, limit);
  }

  override iteration(input: unknown, at: SearchOptions | undefined): Iteration<Program> {
    const source = this.checked(sourceOf(input));
    return iterationOver(
      this.program,
      source,
      checkBounds(at, source),
      contentsOf(input)?.resident,
    );
  }

  override mayChange(input: unknown): boolean {
    return typeof input !== "string" && contentsOf(input) === undefined;
  }
}
