/** rregex: the `regex` crate in Wasm. */

import { createRequire } from "node:module";
import type * as Package from "rregex";
import { asOnePattern, type Query } from "../../job.js";
import type { Engine } from "../engine.js";

const ASCII_ESCAPES: Partial<Record<string, string>> = {
  "\\b": "(?-u:\\b)",
  "\\d": "[0-9]",
  "\\s": "[[:space:]]",
  "\\S": "[[:^space:]]",
  "\\w": "[[:word:]]",
};

export const rregex: Engine = {
  load: (text) => text,
  searcher(query) {
    const { replacement = "" } = query;
    const { RRegex } = loadAfresh();
    const source = sourceOf(query, RRegex);
    const regex = new RRegex(source);

    function countCaptures(text: string): number {
      let count = 0;
      // `get` lists only the groups that took part.
      for (const captures of regex.capturesAll(text)) count += captures.get.length;
      return count;
    }

    function grep(lines: string[]): number {
      let count = 0;
      for (const line of lines) if (regex.isMatch(line)) count++;
      return count;
    }

    return {
      count: (text) => regex.findAll(text).length,
      "count-spans": (text) =>
        regex.findAll(text).reduce((sum, { value }) => sum + value.length, 0),
      "count-captures": countCaptures,
      grep,
      "grep-captures"(lines) {
        let count = 0;
        for (const line of lines) count += countCaptures(line);
        return count;
      },
      compile(text) {
        const fresh = new RRegex(source);
        const count = fresh.findAll(text).length;
        fresh.free();
        return count;
      },
      filter: grep,
      find: (text) => regex.find(text)?.end ?? 0,
      "replace-all": (text) => regex.replaceAll(text, replacement).length,
      matchedText: (text) => Array.from(regex.findAll(text), ({ value }) => value).join(""),
      dispose: () => regex.free(),
    };
  },
};

/** Each case gets a new instance: in one that has run other cases, some take eight times as long. */
function loadAfresh(): typeof Package {
  const require = createRequire(import.meta.url);
  Reflect.deleteProperty(require.cache, require.resolve("rregex"));
  return require("rregex") as typeof Package;
}

/**
 * Without Unicode the crate refuses `.` and negated classes, which could split a character. Such
 * a pattern runs with Unicode on, but keeps ASCII's escapes, which are much the quicker.
 */
function sourceOf(
  { patterns, caseInsensitive, unicode }: Query,
  RRegex: typeof Package.RRegex,
): string {
  const source = (caseInsensitive ? "(?i)" : "") + asOnePattern(patterns);
  if (unicode) return source;
  try {
    new RRegex(`(?-u)${source}`).free();
    return `(?-u)${source}`;
  } catch {
    return source.replace(/\\./g, (escape) => ASCII_ESCAPES[escape] ?? escape);
  }
}
