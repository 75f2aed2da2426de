/** Turns text into a pattern that matches it, in each dialect. */

import { checkChoice, checkKeys, checkString } from "../core/check.js";
import { SYNTAXES } from "./options.js";
import type { Options } from "../core/types.js";

/** Special in Rust, Perl or RE2: somewhere in a pattern, in a class, or under `ignoreWhitespace`. */
const META = "\\.+*?()|[]{}^$#&-~ ";
const POSIX_BASIC_META = "\\.*[^$#";
/** In a basic pattern it is the backslash that would make these special. */
const POSIX_EXTENDED_META = `${POSIX_BASIC_META}+?(){|`;

const CONTROLS = "\t\n\v\f\r";
const CONTROL_LETTERS = "tnvfr";
const ECMASCRIPT_META = "^$\\.*+?()[]{}|/";
/** These have a meaning in some places, but a backslash before them is an error under `u`. */
const PUNCTUATORS = ",-=<>#&!%:;@~'`\"";

/**
 * A pattern that matches exactly `text`, under `ignoreWhitespace` too. Except in POSIX, it may also
 * stand inside a class. The second argument may be an index, as in `words.map(escape)`.
 */
export function escape(text: string, options: Pick<Options, "syntax"> | number = {}): string {
  checkString("text", text);
  if (typeof options === "number") return escapePerlLike(text);
  checkKeys(options, ["syntax"]);
  const { syntax = "rust" } = options;
  switch (checkChoice("syntax", syntax, SYNTAXES)) {
    case "ecmascript":
      return escapeEcmascript(text);
    case "posix-basic":
      return escapePosix(text, POSIX_BASIC_META);
    case "posix-extended":
      return escapePosix(text, POSIX_EXTENDED_META);
    case "perl":
      // PCRE2 refuses `[:a:]` and `[=a=]`, which it takes for misplaced named classes.
      return (text.startsWith(":") || text.startsWith("=") ? "\\" : "") + escapePerlLike(text);
    default:
      return escapePerlLike(text);
  }
}

/** What `ignoreWhitespace` may skip: Unicode's `White_Space`, and in Perl two marks of direction. */
function isSpace(char: string): boolean {
  return char.trim() === "" || "\x85\u200e\u200f".includes(char);
}

function escapePerlLike(text: string): string {
  let pattern = "";
  for (const char of text) {
    if (META.includes(char)) pattern += `\\${char}`;
    else pattern += isSpace(char) ? `\\x{${char.charCodeAt(0).toString(16)}}` : char;
  }
  return pattern;
}

function escapePosix(text: string, meta: string): string {
  let pattern = "";
  for (const char of text) pattern += meta.includes(char) || isSpace(char) ? `\\${char}` : char;
  return pattern;
}

/** ECMAScript's `RegExp.escape`. */
export function escapeEcmascript(text: string): string {
  return Array.from(text, (char, index) => {
    if (ECMASCRIPT_META.includes(char)) return `\\${char}`;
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
