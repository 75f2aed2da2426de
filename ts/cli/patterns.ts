/** Reads the patterns that `-f` names, tells long lists of strings, and makes one pattern a part of another. */

import { readFileSync } from "node:fs";
import { toOsPath } from "../node/os-text.js";
import { decodeLines } from "../node/text-lines.js";
import { readToEnd, STANDARD_INPUT, STDIN } from "./blocking.js";

/** With fewer patterns than this, what is done for each takes no time worth saving. */
const LONG_LIST = 10_000;
const OPERATORS = ".+*?()|[]{}^$";

/** A pattern for each line, however the file was saved. `-` is standard input. */
export function readPatternFile(path: string): string[] {
  return decodeLines(path === STANDARD_INPUT ? readToEnd(STDIN) : readFileSync(toOsPath(path)));
}

/** Such a list takes memory in proportion to its text, and has no groups or flags. */
export function isLongListOfStrings(patterns: readonly string[], areLiteral: boolean): boolean {
  return patterns.length >= LONG_LIST && (areLiteral || patterns.every(isString));
}

/** The engine drops the repeats in a long list of strings itself, and far more quickly. */
export function withoutRepeats(patterns: string[], areLiteral: boolean): string[] {
  return isLongListOfStrings(patterns, areLiteral) ? patterns : [...new Set(patterns)];
}

/** It has no operator, and no escape but that of an operator or a backslash. */
function isString(pattern: string): boolean {
  for (let at = 0; at < pattern.length; at++) {
    const isEscape = pattern[at] === "\\";
    if (isEscape && pattern[++at] === "\\") continue;
    if (OPERATORS.includes(pattern[at]) !== isEscape) return false;
  }
  return true;
}

/** Wraps a pattern in a group, whose end no open `\Q` or `(?x)` comment in it can swallow. */
export function asGroup(pattern: string, syntax: "rust" | "perl"): string {
  const endOfQuote = syntax === "perl" && pattern.includes("\\Q") ? "\\E" : "";
  // The line feed ends a comment. Where there is none, the flag before it makes it white space.
  const endOfComment = pattern.includes("#") ? "(?x)\n" : "";
  return `(?:${pattern}${endOfQuote}${endOfComment})`;
}
