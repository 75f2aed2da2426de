/** A pattern as it is written: its tree and its tokens. */

import { runTool } from "../binding/tools.js";
import { RegexError } from "../errors.js";
import { checkString } from "../regex/check.js";
import { settingsOf } from "../regex/options.js";
import type { Options } from "../regex/types.js";
import { readDocument } from "./document.js";
import type { Syntax, Token, Tokens } from "./syntax-types.js";

/** The tree and the tokens of a pattern. A bad one throws its `RegexError`. */
export function parse(pattern: string, options?: Options): Syntax {
  const patterns = [checkString("pattern", pattern)];
  return readDocument(runTool(patterns, settingsOf(options), (tools) => tools.parse())) as Syntax;
}

/** The tokens of a pattern, for an editor. Those of a bad one go as far as it could be read. */
export function tokenize(pattern: string, options?: Options): Tokens {
  const [patterns, settings] = [[checkString("pattern", pattern)], settingsOf(options)];
  const tokens = readDocument(runTool(patterns, settings, (tools) => tools.tokenize())) as Token[];
  try {
    runTool(patterns, settings, (tools) => tools.check_syntax());
    return { tokens };
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    return { tokens, error: { kind: error.kind, span: error.span, message: error.message } };
  }
}
