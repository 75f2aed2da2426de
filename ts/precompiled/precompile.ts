/** Compiles patterns to full DFAs, as bytes for `linrex/runtime`. */

import { runTool } from "../binding/tools.js";
import { checkChoice, checkKeys } from "../core/check.js";
import { advising, optionsWithout } from "../errors.js";
import { OPTION_KEYS, settingsOfRegex } from "../regex/options.js";
import { resolvePatterns, type Patterns } from "../regex/patterns.js";
import type { Options } from "../core/types.js";

/** The options of a pattern, and how its DFAs are stored. */
export interface PrecompileOptions extends Omit<Options, "maxEdits" | "resultLimit" | "timeLimit"> {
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
  patterns: Patterns,
  options: PrecompileOptions = {},
): Uint8Array<ArrayBuffer> {
  checkKeys(options, [...OPTION_KEYS, "layout"]);
  const { layout = "dense" } = options;
  checkChoice("layout", layout, ["dense", "sparse"]);
  const definition = resolvePatterns(patterns, options);
  if (definition.options.resultLimit !== undefined)
    throw new TypeError("the option resultLimit is not stored: give it to PrecompiledRegex");
  if (definition.options.timeLimit !== undefined)
    throw new TypeError(
      "the option timeLimit cannot be obeyed, since a PrecompiledRegex has no clock",
    );
  if (definition.options.maxEdits !== undefined)
    throw new TypeError("the option maxEdits cannot be precompiled: use Regex");
  const settings = settingsOfRegex({ sizeLimit: SIZE_LIMIT, ...definition.options });
  return advising(optionsWithout("backtracking"), () =>
    runTool(definition.patterns, settings, (tools) =>
      tools.precompile(Number(layout === "sparse")),
    ),
  );
}
