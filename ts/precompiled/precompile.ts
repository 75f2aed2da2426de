/** Compiles patterns to full DFAs, as bytes for `linrex/runtime`. */

import { runTool } from "../binding/tools.js";
import { checkKeys, checkString, checkStrings, wrongType } from "../regex/check.js";
import { OPTION_KEYS, settingsOf } from "../regex/options.js";
import type { Options } from "../regex/types.js";

export interface PrecompileOptions extends Options {
  /** `"dense"`, the default, searches quickest. `"sparse"` takes least room. */
  layout?: "dense" | "sparse" | undefined;
  /** The bytes that the DFAs may take, while they are built and as stored. 16 MiB by default. */
  sizeLimit?: number | undefined;
}

/** Lower than the engine's, since a DFA that explodes is refused only once it has filled this. */
const SIZE_LIMIT = 16 << 20;

/**
 * The same patterns and options give the same bytes on every machine. A pattern that is bad, too
 * big or beyond a DFA throws its `RegexError`.
 */
export function precompile(
  patterns: string | readonly string[],
  options: PrecompileOptions = {},
): Uint8Array<ArrayBuffer> {
  if (typeof patterns !== "string" && !Array.isArray(patterns))
    throw wrongType("patterns", "a string or an array of strings", patterns);
  const list = typeof patterns === "string" ? [patterns] : checkStrings("patterns", patterns);
  checkKeys(options, [...OPTION_KEYS, "layout"]);
  const { layout = "dense", sizeLimit = SIZE_LIMIT } = options;
  if (!["dense", "sparse"].includes(checkString("layout", layout)))
    throw new TypeError(`layout must be dense or sparse, not ${JSON.stringify(layout)}`);
  const ofPatterns = Object.fromEntries(OPTION_KEYS.map((key) => [key, options[key]]));
  const settings = settingsOf({ ...ofPatterns, sizeLimit });
  return runTool(list, settings, (tools) => tools.precompile(Number(layout === "sparse")));
}
