/** Reads the values of flags. */

import { strerror } from "../../node/os-error.js";
import { consistsOf, DIGITS } from "../characters.js";
import { readPatternFile } from "../patterns.js";

/** As C reads one: after any blanks and a sign. Otherwise NaN. */
export function integerOf(text: string): number {
  const signed = text.trimStart();
  const digits = signed.slice(signed.startsWith("-") || signed.startsWith("+") ? 1 : 0);
  return consistsOf(digits, DIGITS) ? Number(signed) : NaN;
}

export function oneOf<Choice extends string>(
  choices: readonly Choice[],
  value: string,
  flag: string,
): Choice {
  const choice = choices.find((choice) => choice === value);
  if (choice !== undefined) return choice;
  throw new Error(`invalid argument '${value}' for '${flag}': choose from ${choices.join(", ")}`);
}

export function linesOf(file: string): string[] {
  try {
    return readPatternFile(file);
  } catch (error) {
    throw new Error(`${file}: ${strerror(error)}`, { cause: error });
  }
}
