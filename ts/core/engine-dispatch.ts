/** The dispatch of `Regex` and `RegexSet`, which also take a `Haystack`. */

import type { Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { NO_RESULTS, type Results } from "../binding/results.js";
import { searchShortResident, SHORT_UNITS, type Request } from "../binding/search.js";
import { checkBounds } from "../core/bounds.js";
import { Dispatch } from "../core/dispatch.js";
import { iterationOver } from "../core/engine-feeds.js";
import type { Iteration } from "../core/iteration.js";
import type { SearchOptions } from "../core/types.js";
import { contentsOf, sourceOf } from "./haystack.js";

export class EngineDispatch extends Dispatch<Program> {
  override sourceOf(input: unknown): Source {
    return sourceOf(input);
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
    if (typeof source === "string" && this.program.rulesOut(source)) return NO_RESULTS;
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
