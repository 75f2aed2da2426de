/** Checks the bounds of a search, and opens its cursor. */

import { tooLarge, type Source } from "../binding/encode.js";
import type { Resident } from "../binding/resident.js";
import { Cursor } from "../binding/search.js";
import type { Searchable } from "../binding/searchable.js";
import { checkBoolean, checkCount, checkKeys } from "./check.js";
import type { SearchOptions } from "./types.js";

export const SEARCH_KEYS: readonly (keyof SearchOptions)[] = ["start", "end", "anchored"];
export const MAX_INPUT_UNITS = 1 << 30;
/** The greatest limit that V8 keeps as a small integer everywhere. */
export const ALL = MAX_INPUT_UNITS - 1;

export function cursorAt<Searched extends Searchable>(
  program: Searched,
  source: Source,
  resident: Resident | undefined,
  at: SearchOptions | undefined,
): Cursor<Searched> {
  if (source.length > MAX_INPUT_UNITS) throw tooLarge();
  if (at === undefined) return new Cursor(program, source, resident, 0, source.length, false);
  const { start, end, anchored } = checkBounds(at, source.length);
  return new Cursor(program, source, resident, start, end, anchored);
}

export function checkBounds(
  at: SearchOptions,
  length: number,
): { start: number; end: number; anchored: boolean } {
  checkKeys(at, SEARCH_KEYS);
  const { start = 0, end = length, anchored = false } = at;
  checkCount("start", start, checkCount("end", end, length));
  return { start, end, anchored: checkBoolean("anchored", anchored) };
}
