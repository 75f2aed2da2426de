/** The built-in `RegExp`, and node-re2, which has its interface. */

import { asOnePattern } from "../../job.js";
import type { Engine, Searcher } from "../engine.js";

export const v8 = engineOf(RegExp);

export function engineOf(Class: new (source: string, flags: string) => RegExp): Engine {
  return {
    load: (text) => text,
    searcher({ patterns, ecmascript, caseInsensitive, unicode, replacement }) {
      const flags = (caseInsensitive ? "i" : "") + (unicode ? "u" : "");
      const source = ecmascript ?? asOnePattern(patterns);
      return searcherOf(new Class(source, flags), new Class(source, `g${flags}`), replacement);
    },
  };
}

/** `once` finds the first match; `all` is the same pattern with the `g` flag. */
export function searcherOf(once: RegExp, all: RegExp, replacement = ""): Searcher {
  function countCaptures(text: string): number {
    let count = 0;
    for (let match; (match = all.exec(text));) {
      for (const group of match as (string | undefined)[]) if (group !== undefined) count++;
      if (match[0] === "") all.lastIndex++;
    }
    return count;
  }

  function grep(lines: string[]): number {
    let count = 0;
    for (const line of lines) if (once.test(line)) count++;
    return count;
  }

  return {
    // `test` builds no match, and so beats both `exec` and `String.prototype.match`.
    count(text) {
      let count = 0;
      for (let from = 0; all.test(text); from = all.lastIndex) {
        count++;
        if (all.lastIndex === from) all.lastIndex++;
      }
      return count;
    },
    "count-spans"(text) {
      let sum = 0;
      for (let match; (match = all.exec(text));) {
        sum += match[0].length;
        if (match[0] === "") all.lastIndex++;
      }
      return sum;
    },
    "count-captures": countCaptures,
    grep,
    "grep-captures"(lines) {
      let count = 0;
      for (const line of lines) count += countCaptures(line);
      return count;
    },
    filter: grep,
    find(text) {
      const match = once.exec(text);
      return match ? match.index + match[0].length : 0;
    },
    "replace-all": (text) => text.replace(all, replacement).length,
    matchedText: (text) => text.match(all)?.join("") ?? "",
  };
}
