/** Times each method of a set, and the loop over its patterns that would stand in for it. */

import { Regex, RegexSet, type Match } from "linrex";
import { Searcher } from "linrex/search";
import type { SetCase } from "./cases.js";

const MIN_ROUNDS = 3;
const MIN_MS = 400;

/** Compiles the patterns, and gives what searches one text. */
type Start = (setCase: SetCase) => { search(text: string): unknown; dispose?(): void };

function bySet(search: (set: RegexSet, text: string) => unknown): Start {
  return ({ patterns, options }) => {
    const set = new RegexSet(patterns, options);
    return { search: (text) => search(set, text), dispose: () => set.dispose() };
  };
}

function byLoop(search: (regexes: Regex[], text: string) => unknown): Start {
  return ({ patterns, options }) => {
    const regexes = patterns.map((pattern) => new Regex(pattern, options));
    return {
      search: (text) => search(regexes, text),
      dispose: () => regexes.forEach((regex) => regex.dispose()),
    };
  };
}

let cacheLimit = 16 << 20;

/** `listsOf` gives the patterns of each searcher. */
function bySearchers(listsOf: (patterns: string[]) => string[][]): Start {
  return ({ patterns, options }) => {
    // Equal searchers share their tables and cannot be disposed of, so each round's are made to differ.
    const own = { ...options, cacheLimit: ++cacheLimit };
    const searchers = listsOf(patterns).map((list) => new Searcher(list, own));
    return { search: (text) => searchers.map((searcher) => Array.from(searcher.search(text))) };
  };
}

function lengthOf(matches: Iterable<Match>): number {
  let length = 0;
  for (const { value } of matches) length += value.length;
  return length;
}

const loopOfFindAll = byLoop((regexes, text) => regexes.map((it) => lengthOf(it.findAll(text))));

export const METHODS: Record<string, [set: Start, loop: Start]> = {
  isMatch: [
    bySet((set, text) => set.isMatch(text)),
    byLoop((regexes, text) => regexes.some((regex) => regex.isMatch(text))),
  ],
  matches: [
    bySet((set, text) => set.matches(text)),
    byLoop((regexes, text) => regexes.filter((regex) => regex.isMatch(text))),
  ],
  find: [
    bySet((set, text) => set.find(text)),
    byLoop((regexes, text) => regexes.map((regex) => regex.find(text))),
  ],
  findAll: [bySet((set, text) => lengthOf(set.findAll(text))), loopOfFindAll],
  findEach: [bySet((set, text) => lengthOf(set.findEach(text))), loopOfFindAll],
  capturesAll: [
    bySet((set, text) => lengthOf(set.capturesAll(text))),
    byLoop((regexes, text) => regexes.map((regex) => lengthOf(regex.capturesAll(text)))),
  ],
  Searcher: [
    bySearchers((patterns) => [patterns]),
    bySearchers((patterns) => patterns.map((pattern) => [pattern])),
  ],
};

/**
 * For each of `starts`, the least processor time, in ms, to compile the patterns and search every text once.
 * They take turns, or the first would pay for V8's compiling of the code that both use.
 */
export function measure(starts: readonly Start[], setCase: SetCase): number[] {
  const least = starts.map(() => Infinity);
  const until = performance.now() + MIN_MS;
  for (let round = 0; round < MIN_ROUNDS || performance.now() < until; round++) {
    starts.forEach((start, index) => {
      least[index] = Math.min(least[index], timeOnce(start, setCase));
    });
  }
  return least;
}

function timeOnce(start: Start, setCase: SetCase): number {
  const before = process.cpuUsage();
  const searcher = start(setCase);
  for (const text of setCase.texts) searcher.search(text);
  const { user, system } = process.cpuUsage(before);
  searcher.dispose?.();
  return (user + system) / 1000;
}
