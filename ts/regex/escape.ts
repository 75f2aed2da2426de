/** Turns text into a pattern that matches it. */

import { checkString } from "./check.js";

const META = new Set("\\.+*?()|[]{}^$#&-~");

/** A pattern that matches exactly `text`, inside a class and under `ignoreWhitespace` too. */
export function escape(text: string): string {
  let pattern = "";
  for (const char of checkString("text", text)) {
    if (META.has(char) || char === " ") pattern += `\\${char}`;
    else if (char.trim() === "" || char === "\x85")
      pattern += `\\x{${char.charCodeAt(0).toString(16)}}`;
    else pattern += char;
  }
  return pattern;
}
