/** Reads the patterns that `-f` names. */

import { readFileSync } from "node:fs";
import { toOsPath } from "../node/os-text.js";
import { decodeLines } from "../node/text-lines.js";
import { readToEnd, STANDARD_INPUT, STDIN } from "./blocking.js";

/** A pattern for each line, however the file was saved. `-` is standard input. */
export function readPatternFile(path: string): string[] {
  return decodeLines(path === STANDARD_INPUT ? readToEnd(STDIN) : readFileSync(toOsPath(path)));
}
