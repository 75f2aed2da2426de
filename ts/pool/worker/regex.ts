/** Answers `AsyncRegex`. Matches go back as offsets, never as text. */

import { transfer } from "comlink";
import type { Source } from "../../binding/encode.js";
import { NONE } from "../../binding/instance.js";
import { CAPTURES, copyResults, MATCHES } from "../../binding/search.js";
import { concatenate } from "../../regex/bytes.js";
import { cursorOf, programOf } from "../../regex/matcher.js";
import { RegexSet } from "../../regex/regex.js";
import { capturesWords, MATCH_WORDS, SLOTS } from "../../regex/results.js";
import type { RegexCall, Service } from "../protocol.js";

const MATCHES_AT_ONCE = 4096;

function compile({ patterns, options }: RegexCall): RegexSet {
  return new RegexSet(patterns, options);
}

/** Whatever array a result is, nothing else in the worker uses its memory. */
function handOver<Result>(result: Result): Result {
  return ArrayBuffer.isView(result) ? transfer(result, [result.buffer]) : result;
}

export const regexService = {
  ask: (call, method, input, at) => handOver(compile(call)[method](input, at)),

  find(call, input, at, limit, hasGroups) {
    const set = compile(call);
    const cursor = cursorOf(set, input, at);
    const batches: Int32Array[] = [];
    for (let count; limit > 0; limit -= count) {
      count = cursor.advance(hasGroups ? CAPTURES : MATCHES, Math.min(limit, MATCHES_AT_ONCE));
      if (count === 0) break;
      batches.push(rebased(copyResults(), cursor.base, hasGroups));
    }
    const words = concatenate(batches, Int32Array) as Int32Array<ArrayBuffer>;
    return transfer({ words, groups: hasGroups ? programOf(set).groups : [] }, [words.buffer]);
  },

  replace: (call, input, template, options): Source =>
    handOver(compile(call).replaceAll(input, template, options)),

  filter: (call, items) => handOver(compile(call).filter(items)),
} satisfies Partial<Service>;

function rebased(words: Int32Array, base: number, hasGroups: boolean): Int32Array {
  for (let at = 0, end; at < words.length; at = end) {
    end = at + (hasGroups ? capturesWords(words, at) : MATCH_WORDS);
    words[at] += base;
    words[at + 1] += base;
    for (let slot = at + SLOTS; slot < end; slot++) if (words[slot] !== NONE) words[slot] += base;
  }
  return words;
}
