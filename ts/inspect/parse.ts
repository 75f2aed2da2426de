/** A pattern as it is written: its tree and its tokens. */

import type { Settings } from "../binding/program.js";
import { runTool } from "../binding/tools.js";
import { faultIn, RegexError } from "../errors.js";
import { checkKeys } from "../core/check.js";
import { OPTION_KEYS, settingsOfRegex } from "../regex/options.js";
import { resolvePattern, type Pattern } from "../regex/patterns.js";
import type { Options } from "../core/types.js";
import { readDocument } from "./document.js";
import type { Syntax, Token, Tokens } from "./syntax-types.js";

/** A tree takes about a kilobyte for each node while it is built. */
const MAX_PATTERN_UNITS = 500_000;

/** The tree and the tokens of a pattern. A bad one throws its `RegexError`. */
export function parse(pattern: Pattern, options?: Options): Syntax {
  const [patterns, settings] = readArguments(pattern, options);
  checkLength(patterns[0]);
  return readDocument(runTool(patterns, settings, (tools) => tools.parse())) as Syntax;
}

/** The tokens of a pattern, for an editor. Those of a bad one go as far as it could be read. */
export function tokenize(pattern: Pattern, options?: Options): Tokens {
  const [patterns, settings] = readArguments(pattern, options);
  let tokens: Token[] = [];
  try {
    checkLength(patterns[0]);
    tokens = readDocument(runTool(patterns, settings, (tools) => tools.tokenize())) as Token[];
    runTool(patterns, settings, (tools) => tools.check_syntax());
    return { tokens };
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    const { kind, code, reason, hint, span, message } = error;
    return { tokens, error: { kind, code, reason, hint, span, message } };
  }
}

function readArguments(pattern: Pattern, options: Options = {}): [readonly string[], Settings] {
  checkKeys(options, OPTION_KEYS);
  const definition = resolvePattern(pattern, options);
  return [definition.patterns, settingsOfRegex(definition.options)];
}

function checkLength(pattern: string): void {
  if (pattern.length <= MAX_PATTERN_UNITS) return;
  const span: [number, number] = [MAX_PATTERN_UNITS, pattern.length];
  const reason = "the pattern is too long to inspect";
  const hint = `inspect at most ${MAX_PATTERN_UNITS} characters at a time`;
  throw faultIn(pattern, { kind: "too-big", code: "too-long-to-inspect", reason, hint, span });
}
