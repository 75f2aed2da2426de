/** Escapes text for a pattern, and a pattern for a literal. */

import { checkString } from "../regex/check.js";

const LINE_TERMINATORS = new Map([
  ["\n", "n"],
  ["\r", "r"],
  ["\u2028", "u2028"],
  ["\u2029", "u2029"],
]);
const CONTROLS = "\t\n\v\f\r";
const CONTROL_LETTERS = "tnvfr";
const SYNTAX = "^$\\.*+?()[]{}|/";
/** These have a meaning in some places, but a backslash before them is an error under `u`. */
const PUNCTUATORS = ",-=<>#&!%:;@~'`\"";

/** The pattern as it would stand between slashes. */
export function escapeSource(pattern: string): string {
  if (pattern === "") return "(?:)";
  let source = "";
  let [inClass, isEscaped] = [false, false];
  for (const char of pattern) {
    const letters = LINE_TERMINATORS.get(char);
    if (!isEscaped) {
      if (letters !== undefined || (char === "/" && !inClass)) source += "\\";
      if (char === "[" || char === "]") inClass = char === "[";
    }
    source += letters ?? char;
    isEscaped = !isEscaped && char === "\\";
  }
  return source;
}

/** ECMAScript's `RegExp.escape`. */
export function escape(text: string): string {
  return Array.from(checkString("text", text), (char, index) => {
    if (SYNTAX.includes(char)) return `\\${char}`;
    if (CONTROLS.includes(char)) return `\\${CONTROL_LETTERS[CONTROLS.indexOf(char)]}`;
    const code = char.codePointAt(0) ?? 0;
    // A letter or digit in front could be taken for the rest of an escape such as `\c` or `\1`.
    const mayJoin = index === 0 && !Number.isNaN(parseInt(char, 36));
    const isSurrogate = code >= 0xd800 && code < 0xe000;
    if (!mayJoin && !isSurrogate && !PUNCTUATORS.includes(char) && char.trim() !== "") return char;
    const hex = code.toString(16);
    return code <= 0xff ? `\\x${hex}` : `\\u${hex.padStart(4, "0")}`;
  }).join("");
}
