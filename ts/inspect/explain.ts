/** How a pattern is searched for: the plan, the automata, and their steps through a text. */

import { NONE, Setting } from "../abi/index.js";
import type { Settings } from "../binding/program.js";
import { runTool, traceText } from "../binding/tools.js";
import { LimitError } from "../errors.js";
import { isUint8Array } from "../core/bytes.js";
import { checkCount, checkKeys, wrongType } from "../core/check.js";
import { OPTION_KEYS, settingsOfRegex, takesOnlyBytes } from "../regex/options.js";
import { resolvePatterns, type Patterns } from "../regex/patterns.js";
import type { Options } from "../core/types.js";
import { readDocument } from "./document.js";
import type { Explanation, StateLimits, Trace, TraceLimits } from "./explain-types.js";

const STATE_LIMITS = ["nfaLimit", "dfaLimit"];
/** More states or steps would not fit in one string of JSON. */
const MAX_LIMIT = 100_000;
/** The text is held several times over while it is transcoded. */
const MAX_TEXT_UNITS = 1 << 28;

/** The plan, the NFA and the DFA of a pattern or a set. A bad pattern throws its `RegexError`. */
export function explain(patterns: Patterns, options: Options & StateLimits = {}): Explanation {
  const [sources, settings, nfaLimit, dfaLimit] = readArguments(patterns, options, STATE_LIMITS);
  const reply = runTool(sources, settings, (tools) => tools.explain(nfaLimit, dfaLimit));
  return readDocument(reply) as Explanation;
}

/**
 * Steps through `text`, with states numbered as `explain` numbers them under the same options.
 * It is `null` if the NFA is omitted or backtracks, or a pattern has `\K`, `\G` or `(*SKIP)`.
 */
export function trace(
  patterns: Patterns,
  text: string | Uint8Array,
  options: Options & TraceLimits = {},
): Trace | null {
  const [sources, settings, ...limits] = readArguments(patterns, options, [
    ...STATE_LIMITS,
    "stepLimit",
  ]);
  if (settings[Setting.MaxEdits] !== NONE)
    throw new TypeError(
      "the option maxEdits cannot be traced, since its matches take several automata",
    );
  if (!isUint8Array(text) && (typeof text !== "string" || takesOnlyBytes(settings))) {
    const expected = takesOnlyBytes(settings) ? "bytes, with bytes: true" : "a string or bytes";
    throw wrongType("text", expected, text);
  }
  if (text.length > MAX_TEXT_UNITS) {
    throw new LimitError(`a text to trace may be at most ${MAX_TEXT_UNITS} long`, {
      kind: "input-too-large",
    });
  }
  const reply = runTool(sources, settings, (tools) => {
    traceText(tools, text);
    return tools.trace(...limits, Number(typeof text === "string"));
  });
  return readDocument(reply) as Trace | null;
}

function readArguments(
  patterns: Patterns,
  options: Options & TraceLimits,
  limitKeys: readonly string[],
): [sources: readonly string[], Settings, nfaLimit: number, dfaLimit: number, stepLimit: number] {
  checkKeys(options, [...OPTION_KEYS, ...limitKeys]);
  const { nfaLimit = 500, dfaLimit = 200, stepLimit = 2000 } = options;
  const definition = resolvePatterns(patterns, options);
  return [
    definition.patterns,
    settingsOfRegex(definition.options),
    checkCount("nfaLimit", nfaLimit, MAX_LIMIT),
    checkCount("dfaLimit", dfaLimit, MAX_LIMIT),
    checkCount("stepLimit", stepLimit, MAX_LIMIT),
  ];
}
