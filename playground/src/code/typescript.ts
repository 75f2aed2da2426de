/** The session as TypeScript that runs as it stands. */

import type { Session } from "../state/session.js";
import type { Query } from "../state/store.js";
import { stringLiteral, textLiteral } from "./quote.js";

/** A longer text is read from a file. */
const MAX_INLINE_CHARS = 4000;

export function textProgram(query: Query, { text, tool, replacement }: Session): string {
  const className = query.patterns.length > 1 ? "RegexSet" : "Regex";
  const isInline = text.length <= MAX_INLINE_CHARS;
  const shown = query.patterns.length > 1 ? "match.patternIndex, " : "";
  const use = {
    list: [
      "for (const match of regex.capturesAll(text)) {",
      `  console.log(${shown}match.start, match.end, match.value, match.groups);`,
      "}",
    ],
    replace: [`console.log(regex.replaceAll(text, ${stringLiteral(replacement)}));`],
    split: ["console.log(regex.split(text));"],
  }[tool];
  const args = [patternsLiteral(query), objectLiteral(query.options)].filter(Boolean);
  return [
    ...(isInline ? [] : ['import { readFileSync } from "node:fs";']),
    `import { ${className} } from "linrex";`,
    "",
    `const regex = new ${className}(${args.join(", ")});`,
    `const text = ${isInline ? textLiteral(text) : 'readFileSync("text.txt", "utf8")'};`,
    "",
    ...use,
  ].join("\n");
}

/** `options` are those of the search of files. */
export function filesProgram(query: Query, options: object): string {
  return [
    'import { SearchPool } from "linrex/pool";',
    "",
    "const pool = new SearchPool();",
    `const pattern = ${patternsLiteral(query)};`,
    "",
    "export async function searchFiles(files: File[]) {",
    `  const events = pool.search(pattern, files, ${objectLiteral(options)});`,
    "  for await (const event of events) {",
    '    if (event.type === "match" || event.type === "context") {',
    "      console.log(event.name, event.lineNumber, event.text.trimEnd());",
    "    }",
    "  }",
    "}",
  ].join("\n");
}

function patternsLiteral({ patterns }: Query): string {
  if (patterns.length === 1) return textLiteral(patterns[0]);
  return `[\n${patterns.map((pattern) => `  ${stringLiteral(pattern)},\n`).join("")}]`;
}

function objectLiteral(object: object): string {
  const fields = Object.entries(object).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "";
}
