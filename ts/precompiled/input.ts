/** Checks an input. A `Haystack` is refused, since it lives in the engine's memory. */

import type { Source } from "../binding/encode.js";
import { asBytes } from "../regex/bytes.js";
import { wrongType } from "../regex/check.js";

export function sourceOf(input: unknown): Source {
  const source = typeof input === "string" ? input : asBytes(input);
  if (source === undefined) throw wrongType("input", "a string or bytes", input);
  return source;
}
