/** The built package, by its public name. */

import { Haystack, Regex, RegexSet } from "linrex";
import type { Query } from "../../job.js";
import type { Engine, Searcher } from "../engine.js";

export const fromStrings: Engine = {
  load: (text) => text,
  searcher(query) {
    const regex = compile(query);
    // A live regex could keep its program cached. A disposed one compiles again if it is used.
    regex.dispose();
    return { ...searcherOf(regex, query), filter: (lines) => regex.filter(lines).length };
  },
};

export const resident: Engine<Haystack> = {
  load: (text) => new Haystack(text),
  unload: (haystack) => haystack.dispose(),
  searcher: (query) => ({ ...searcherOf(compile(query), query), compile: undefined }),
};

function compile({ patterns, caseInsensitive = false, unicode = false }: Query): Regex | RegexSet {
  const options = { caseInsensitive, unicode };
  return patterns.length === 1 ? new Regex(patterns[0], options) : new RegexSet(patterns, options);
}

function searcherOf(regex: Regex | RegexSet, query: Query): Searcher<string | Haystack> {
  const { replacement = "" } = query;

  function countCaptures(text: string | Haystack): number {
    let count = 0;
    for (const captures of regex.capturesAll(text)) {
      for (let group = 0; group < captures.length; group++) {
        if (captures.get(group) !== undefined) count++;
      }
    }
    return count;
  }

  return {
    count: (text) => regex.count(text),
    "count-spans"(text) {
      const spans = regex.spans(text);
      let sum = 0;
      for (let index = 0; index < spans.length; index += 2) sum += spans[index + 1] - spans[index];
      return sum;
    },
    "count-captures": countCaptures,
    grep(lines) {
      let count = 0;
      for (const line of lines) if (regex.isMatch(line)) count++;
      return count;
    },
    "grep-captures"(lines) {
      let count = 0;
      for (const line of lines) count += countCaptures(line);
      return count;
    },
    compile(text) {
      const fresh = compile(query);
      const count = fresh.count(text);
      // Drops the program from the compile cache, so that the next run compiles it again.
      fresh.dispose();
      return count;
    },
    find: (text) => regex.find(text)?.end ?? 0,
    "find-all"(text) {
      let count = 0;
      for (const { start, end } of regex.findAll(text)) if (start <= end) count++;
      return count;
    },
    "replace-all": (text) => regex.replaceAll(text, replacement).length,
    split: (text) => regex.split(text).length,
    matchedText: (text) => Array.from(regex.findAll(text), ({ value }) => value).join(""),
    dispose: () => regex.dispose(),
  };
}
