/** Reads the patterns that `-f` names, and makes one pattern a part of another. */

import { readFileSync } from "node:fs";
import { toOsPath } from "../node/os-text.js";
import { decodeLines } from "../node/text-lines.js";
import { readToEnd, STANDARD_INPUT, STDIN } from "./blocking.js";

/** A pattern for each line, however the file was saved. `-` is standard input. */
export function readPatternFile(path: string): string[] {
  return decodeLines(path === STANDARD_INPUT ? readToEnd(STDIN) : readFileSync(toOsPath(path)));
}

/** Wraps a pattern in a group, whose end no open `\Q` or `(?x)` comment in it can swallow. */
export function asGroup(pattern: string, syntax: "rust" | "perl"): string {
  const endOfQuote = syntax === "perl" && pattern.includes("\\Q") ? "\\E" : "";
  // The line feed ends a comment. Where there is none, the flag before it makes it white space.
  const endOfComment = pattern.includes("#") ? "(?x)\n" : "";
  return `(?:${pattern}${endOfQuote}${endOfComment})`;
}
