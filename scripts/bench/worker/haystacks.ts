/** Builds a job's strings as a program would get them from a file: flat, and narrow where possible. */

import type { Job } from "../job.js";

export function haystackOf({ haystack, repeat = 1 }: Job): string {
  return new Array<string>(repeat).fill(afresh(haystack)).join("");
}

export function linesOf(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  return afresh(lines);
}

/** Copies of `text` that each differ from it in one character, changed to its neighbour. */
export function* nearCopiesOf(text: string): Generator<string> {
  for (const { 0: character, index } of text.matchAll(/[\p{L}\p{N}]/gu)) {
    const neighbour = String.fromCodePoint((character.codePointAt(0) ?? 0) + 1);
    yield [text.slice(0, index), neighbour, text.slice(index + character.length)].join("");
  }
}

/** A slice points into its parent and keeps the parent's width; a parsed string does neither. */
function afresh<Strings extends string | string[]>(strings: Strings): Strings {
  return JSON.parse(JSON.stringify(strings)) as Strings;
}
