/** Compiles patterns to full DFAs, as bytes for `linrex/runtime`. */

import { runTool } from "../binding/tools.js";
import { checkChoice, checkKeys, checkPatterns } from "../regex/check.js";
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
  const list = checkPatterns(patterns);
  checkKeys(options, [...OPTION_KEYS, "layout"]);
  const { layout = "dense", sizeLimit = SIZE_LIMIT } = options;
  checkChoice("layout", layout, ["dense", "sparse"]);
  const ofPatterns = Object.fromEntries(OPTION_KEYS.map((key) => [key, options[key]]));
  const settings = settingsOf({ ...ofPatterns, sizeLimit });
  return runTool(list, settings, (tools) => tools.precompile(Number(layout === "sparse")));
}
