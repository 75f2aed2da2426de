/** Checks the bounds that a caller gives to a search. */

import type { Source } from "../binding/encode.js";
import { checkBoolean, checkCount, checkKeys } from "./check.js";
import { wholeOf, type Bounds } from "./iteration.js";
import type { SearchOptions } from "./types.js";

export const SEARCH_KEYS: readonly (keyof SearchOptions)[] = ["start", "end", "anchored"];

export function checkBounds(at: SearchOptions | undefined, source: Source): Bounds {
  if (at === undefined) return wholeOf(source);
  checkKeys(at, SEARCH_KEYS);
  const { start = 0, end = source.length, anchored = false } = at;
  checkCount("start", start, checkCount("end", end, source.length));
  return { start, end, anchored: checkBoolean("anchored", anchored) };
}
