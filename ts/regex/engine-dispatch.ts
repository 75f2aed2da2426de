/** The dispatch of `Regex` and `RegexSet`, which also take a `Haystack`. */

import type { Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { searchTinyResident, TINY_UNITS, type Cursor } from "../binding/search.js";
import { cursorAt } from "./bounds.js";
import { Dispatch, NEEDS_CURSOR } from "./dispatch.js";
import { contentsOf, sourceOf } from "./haystack.js";
import type { SearchOptions } from "./types.js";

export class EngineDispatch extends Dispatch<Program> {
  override sourceOf(input: unknown): Source {
    return sourceOf(input);
  }

  protected override searchShortObject(input: unknown, goal: number, limit: number): number {
    const contents = contentsOf(input);
    if (contents === undefined) return super.searchShortObject(input, goal, limit);
    const source = this.checked(contents.source);
    if (source.length > TINY_UNITS) return NEEDS_CURSOR;
    if (typeof source === "string" && this.program.rulesOut(source)) return 0;
    return searchTinyResident(this.program, source, contents.resident, goal, limit);
  }

  override cursor(input: unknown, at: SearchOptions | undefined): Cursor {
    return cursorAt(this.program, this.checked(sourceOf(input)), contentsOf(input)?.resident, at);
  }

  override mayChange(input: unknown): boolean {
    return typeof input !== "string" && contentsOf(input) === undefined;
  }
}
