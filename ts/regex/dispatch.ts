/**
 * Checks an input, and chooses how it reaches Wasm: a short one in a single call, which allocates
 * nothing, and any other through a `Cursor`.
 */

import type { Source } from "../binding/encode.js";
import { searchTiny, TINY_UNITS, type Cursor } from "../binding/search.js";
import type { Searchable } from "../binding/searchable.js";
import { cursorAt } from "./bounds.js";
import { asBytes } from "./bytes.js";
import { needsBytes, wrongType } from "./check.js";
import type { SearchOptions } from "./types.js";

/** In place of a count, when the search is not one for the fast path. */
export const NEEDS_CURSOR = -1;

export class Dispatch<Searched extends Searchable = Searchable> {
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

  /** The fast path. Returns the number of results, which it leaves in Wasm, or `NEEDS_CURSOR`. */
  searchShort(input: unknown, at: SearchOptions | undefined, goal: number, limit: number): number {
    if (at !== undefined) return NEEDS_CURSOR;
    if (typeof input !== "string") return this.searchShortObject(input, goal, limit);
    if (input.length > TINY_UNITS || !this.takesStrings) return NEEDS_CURSOR;
    return this.program.rulesOut(input) ? 0 : searchTiny(this.program, input, goal, limit);
  }

  protected searchShortObject(input: unknown, goal: number, limit: number): number {
    const bytes = this.sourceOf(input);
    return bytes.length > TINY_UNITS ? NEEDS_CURSOR : searchTiny(this.program, bytes, goal, limit);
  }

  cursor(input: unknown, at: SearchOptions | undefined): Cursor<Searched> {
    return cursorAt(this.program, this.checked(this.sourceOf(input)), undefined, at);
  }

  /** Whether the caller can change the input between the steps of an iterator. */
  mayChange(input: unknown): boolean {
    return typeof input !== "string";
  }

  protected checked(source: Source): Source {
    if (typeof source === "string" && !this.takesStrings) throw needsBytes();
    return source;
  }
}
