/** Puts a call in the place of each tagged template, and the functions that it calls at the end. */

import MagicString from "magic-string";
import type { Span } from "./references.js";

export interface Compiled {
  node: Span;
  data: Uint8Array;
}

interface Rewritten {
  code: string;
  /** A source map, as JSON. */
  map: string;
}

/** `removed` are the imports that nothing needs any more. */
export function rewrite(code: string, compiled: Compiled[], removed: Span[]): Rewritten {
  let prefix = "$r";
  while (code.includes(prefix)) prefix += "_";
  const edited = new MagicString(code);
  const names = new Map<string, string>();
  for (const { node, data } of compiled) {
    const base64 = Buffer.from(data).toString("base64");
    const name = names.get(base64) ?? `${prefix}${names.size}`;
    names.set(base64, name);
    edited.update(node.start, node.end, `${name}()`);
  }
  // Without the semicolon, the statements around an import could join into one.
  for (const { start, end } of removed) edited.update(start, end, ";");
  edited.append(definitions(prefix, names));
  return { code: edited.toString(), map: edited.generateMap({ hires: "boundary" }).toString() };
}

/**
 * Declarations are hoisted, so they serve even while a cycle of imports has yet to run the module.
 * A regex is loaded when it is first reached, and a bundler drops one that is never used.
 */
function definitions(prefix: string, names: ReadonlyMap<string, string>): string {
  if (names.size === 0) return "";
  const functions = [...names].map(
    ([base64, name]) => `var ${name}cached;
/* @__NO_SIDE_EFFECTS__ */
function ${name}() { return ${name}cached ??= ${prefix}load("${base64}"); }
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
