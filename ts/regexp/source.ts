/** The `source` of a regex. */

const LINE_TERMINATORS = new Map([
  ["\n", "n"],
  ["\r", "r"],
  ["\u2028", "u2028"],
  ["\u2029", "u2029"],
]);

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
