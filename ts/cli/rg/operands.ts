/** Finds the patterns and the paths among the flags and the operands. */

import { describeOsError } from "../../node/os-error.js";
import { STANDARD_INPUT } from "../blocking.js";
import { UsageError } from "../parse.js";
import { readPatternFile, withoutRepeats } from "../patterns.js";
import { hasInput } from "../process.js";
import type { Settings } from "./settings.js";

export interface Operands {
  readonly patterns: string[];
  /** None stands for the working directory. */
  readonly paths: string[];
}

export function readOperands(settings: Settings, operands: readonly string[]): Operands {
  const paths = [...operands];
  const sources = [...settings.patterns];
  if (sources.length === 0) {
    const text = paths.shift();
    if (text === undefined)
      throw new UsageError("give a pattern to search for; -h lists the flags");
    sources.push({ text });
  }
  const uses = sources.filter(
    (source) => "file" in source && source.file === STANDARD_INPUT,
  ).length;
  if (uses > 1 || (uses === 1 && paths.includes(STANDARD_INPUT))) {
    throw new UsageError("standard input is read for patterns, and cannot be read a second time");
  }
  if (paths.length === 0 && uses === 0 && hasInput()) paths.push(STANDARD_INPUT);
  for (const text of [...settings.required, ...settings.excluded]) checkIsText(text, "");
  const patterns: string[] = [];
  for (const source of sources) {
    if ("text" in source) checkIsText(source.text, "");
    for (const text of "text" in source ? [source.text] : patternsIn(source.file))
      patterns.push(text);
  }
  return { patterns: withoutRepeats(patterns, settings.fixedStrings), paths };
}

function patternsIn(file: string): string[] {
  let lines: string[];
  try {
    lines = readPatternFile(file);
  } catch (cause) {
    throw new Error(`${file}: ${describeOsError(cause)}`, { cause });
  }
  const faulty = lines.findIndex((line) => !line.isWellFormed());
  if (faulty >= 0) checkIsText(lines[faulty], `${file}:${faulty + 1}: `);
  return lines;
}

function checkIsText(pattern: string, place: string): void {
  if (pattern.isWellFormed()) return;
  const stray = Array.from(pattern).find((char) => !char.isWellFormed()) ?? "";
  const hex = (stray.charCodeAt(0) & 0xff).toString(16).toUpperCase();
  throw new Error(
    `${place}the pattern is not valid UTF-8; to match that byte, write (?-u:\\x${hex})`,
  );
}
