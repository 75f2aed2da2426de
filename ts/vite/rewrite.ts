/**
 * Puts a call in the place of each tagged template, and the functions that it calls at the end.
 *
 * What is replaced keeps its lines and, nearly always, its columns, so source maps stay right.
 */

import type { Node } from "./references.js";

export interface Compiled {
  node: Node;
  data: Uint8Array;
}

/** `removed` are the imports that nothing needs any more. */
export function rewrite(code: string, compiled: Compiled[], removed: Node[]): string {
  let prefix = "$r";
  while (code.includes(prefix)) prefix += "_";
  const names = new Map<string, string>();
  const edits = compiled.map(({ node, data }) => {
    const base64 = Buffer.from(data).toString("base64");
    const name = names.get(base64) ?? `${prefix}${names.size}`;
    names.set(base64, name);
    // A line break must stay inside the parentheses, where it ends no statement.
    return { node, text: `${name}(${blank(code, node).slice(name.length + 1, -1)})` };
  });
  edits.push(...removed.map((node) => ({ node, text: `;${blank(code, node).slice(1)}` })));
  edits.sort((a, b) => a.node.start - b.node.start);
  const pieces = edits.flatMap(({ node, text }, index) => [
    code.slice(index > 0 ? edits[index - 1].node.end : 0, node.start),
    text,
  ]);
  return pieces.join("") + code.slice(edits.at(-1)?.node.end) + definitions(prefix, names);
}

function blank(code: string, { start, end }: Node): string {
  const lines = code.slice(start, end).split("\n");
  return lines.map((line) => " ".repeat(line.length)).join("\n");
}

/**
 * Declarations are hoisted, so they serve even while a cycle of imports has yet to run the module.
 * A regex is loaded when it is first reached, and a bundler drops one that is never used.
 */
function definitions(prefix: string, names: ReadonlyMap<string, string>): string {
  if (names.size === 0) return "";
  const functions = [...names].map(
    ([base64, name]) => `var ${name}kept;
/* @__NO_SIDE_EFFECTS__ */
function ${name}() { return ${name}kept ??= ${prefix}load("${base64}"); }
`,
  );
  return `
;import { PrecompiledRegex as ${prefix}Regex } from "linrex/runtime";
function ${prefix}load(base64) {
  const text = globalThis.atob(base64), bytes = new globalThis.Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new ${prefix}Regex(bytes);
}
${functions.join("")}`;
}
