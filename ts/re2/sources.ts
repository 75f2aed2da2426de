/** The properties `source` and `internalSource`. They are for show: the engine reads the pattern as given. */

const HEX_DIGITS = "0123456789ABCDEFabcdef";
const SHORT_ESCAPE_DIGITS = 4;

/** The pattern as it would stand between slashes. Unlike a `RegExp`'s, it keeps its line breaks. */
export function sourceOf(pattern: string): string {
  return pattern.includes("/") ? respell(pattern, escapeSlash) : pattern || "(?:)";
}

/** The same with `\x{e9}` for `\ue9`, `\x01` for `\cA`, `(?P<` for `(?<`, and the flag `m` inline. */
export function internalSourceOf(source: string, isMultiline: boolean): string {
  const isPlain = !source.includes("\\u") && !source.includes("\\c") && !source.includes("(?<");
  return (isMultiline ? "(?m)" : "") + (isPlain ? source : respell(source, spellForRe2));
}

/** A new spelling for the `length` characters at some place. */
type Rule = (pattern: string, at: number) => [spelling: string, length: number] | undefined;

/** Tries the rule at each `\`, `(` and `/` that is not escaped or quoted. */
function respell(pattern: string, rule: Rule): string {
  let [result, copied] = ["", 0];
  for (let at = 0; at < pattern.length;) {
    const char = pattern[at];
    const change = char === "\\" || char === "(" || char === "/" ? rule(pattern, at) : undefined;
    if (change !== undefined) {
      result += pattern.slice(copied, at) + change[0];
      copied = at += change[1];
    } else if (char !== "\\") {
      at++;
    } else {
      at = pattern[at + 1] === "Q" ? pattern.indexOf("\\E", at + 2) : at + 2;
      if (at < 0) break;
    }
  }
  return result + pattern.slice(copied);
}

const escapeSlash: Rule = (pattern, at) => (pattern[at] === "/" ? ["\\/", 1] : undefined);

const spellForRe2: Rule = (pattern, at) => {
  if (pattern.startsWith("(?<", at))
    return "=!".includes(pattern.charAt(at + 3)) ? undefined : ["(?P<", 3];
  if (pattern[at] !== "\\") return undefined;
  if (pattern[at + 1] === "c") {
    const code = pattern.charCodeAt(at + 2) % 32;
    return [`\\x${code.toString(16).toUpperCase().padStart(2, "0")}`, 3];
  }
  if (pattern[at + 1] !== "u") return undefined;
  const first = at + 2;
  let end = first;
  while (end < first + SHORT_ESCAPE_DIGITS && HEX_DIGITS.includes(pattern.charAt(end) || "-"))
    end++;
  return [end === first ? "\\x" : `\\x{${pattern.slice(first, end)}}`, end - at];
};
