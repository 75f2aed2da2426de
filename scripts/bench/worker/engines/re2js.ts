/** re2js: RE2 in JavaScript. Its classes are always ASCII. */

import { RE2JS } from "re2js";
import { asOnePattern } from "../../job.js";
import type { Engine } from "../engine.js";

export const re2js: Engine = {
  load: (text) => text,
  searcher({ patterns, caseInsensitive, replacement = "" }) {
    const source = asOnePattern(patterns);
    const flags = caseInsensitive ? RE2JS.CASE_INSENSITIVE : 0;
    const regex = RE2JS.compile(source, flags);
    const groups = regex.groupCount();

    function countCaptures(text: string): number {
      let count = 0;
      for (const matcher = regex.matcher(text); matcher.find();) {
        for (let group = 0; group <= groups; group++) if (matcher.group(group) !== null) count++;
      }
      return count;
    }

    function grep(lines: string[]): number {
      let count = 0;
      for (const line of lines) if (regex.test(line)) count++;
      return count;
    }

    return {
      count: (text) => countMatches(regex, text),
      "count-spans"(text) {
        let sum = 0;
        const matcher = regex.matcher(text);
        while (matcher.find()) sum += matcher.end() - matcher.start();
        return sum;
      },
      "count-captures": countCaptures,
      grep,
      "grep-captures"(lines) {
        let count = 0;
        // `test` runs on the DFA, and spares most lines the slower search for groups.
        for (const line of lines) if (regex.test(line)) count += countCaptures(line);
        return count;
      },
      compile: (text) => countMatches(RE2JS.compile(source, flags), text),
      filter: grep,
      find(text) {
        const matcher = regex.matcher(text);
        return matcher.find() ? matcher.end() : 0;
      },
      "replace-all": (text) => regex.matcher(text).replaceAll(replacement).length,
      matchedText: (text) => Array.from(regex.matchAll(text), (match) => match[0]).join(""),
    };
  },
};

function countMatches(regex: RE2JS, text: string): number {
  let count = 0;
  for (const matcher = regex.matcher(text); matcher.find();) count++;
  return count;
}
