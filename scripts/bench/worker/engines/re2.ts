/** node-re2, the native add-on. It is always in Unicode mode, with ASCII classes. */

import { createRequire } from "node:module";
import { asOnePattern } from "../../job.js";
import type { Engine } from "../engine.js";
import { searcherOf } from "./regexp.js";

type RE2 = RegExp & { match(text: string): string[] | null };

export function re2From(packageFolder: string): Engine {
  const RE2 = createRequire(import.meta.url)(packageFolder) as new (...args: string[]) => RE2;
  return {
    load: (text) => text,
    searcher({ patterns, caseInsensitive, replacement }) {
      const source = asOnePattern(patterns);
      const flags = caseInsensitive ? "iu" : "u";
      const all = new RE2(source, `g${flags}`);
      return {
        ...searcherOf(new RE2(source, flags), all, replacement),
        // One call into the add-on finds every match, where `exec` would make one for each.
        count: (text) => all.match(text)?.length ?? 0,
        "count-spans": (text) => all.match(text)?.reduce((sum, { length }) => sum + length, 0) ?? 0,
        compile: (text) => new RE2(source, `g${flags}`).match(text)?.length ?? 0,
      };
    },
  };
}
