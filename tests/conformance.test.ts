/** Match cases through the public interface, on every engine, as bytes and as strings. */

import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { inRoot, root } from "../scripts/support/paths.js";
import { Haystack, Regex, RegexSet, type Input, type Options } from "../ts/entries/index.js";
import { readOwnCases, readSharedCases, type Case, type Found } from "./support/cases.js";
import { engines } from "./support/engines.js";

const shared = resolve(root, process.env.LINREX_CONFORMANCE ?? "../shared/conformance", "regex");

describe("our own cases", () => {
  for (const each of readOwnCases(inRoot("tests/cases"))) it(each.name, () => check(each));
});

describe("the regex crate's cases", () => {
  if (!existsSync(shared)) it.skip(`are skipped, since ${shared} is absent`);
  else for (const each of readSharedCases(shared)) it(each.name, () => check(each));
});

function check(each: Case): void {
  for (const [engine, forced] of Object.entries(engines)) {
    const options: Options = { ...each.options, ...forced };
    const compile = (): Regex | RegexSet =>
      Array.isArray(each.regex)
        ? new RegexSet(each.regex, options)
        : new Regex(each.regex, options);
    if (each.error !== undefined) {
      expect(compile, engine).toThrow(expect.objectContaining({ kind: each.error }));
      continue;
    }
    const matcher = compile();
    if (each.exhausts) {
      checkExhausts(matcher, each.haystack.toString(), engine);
      continue;
    }
    checkInput(matcher, each.haystack, each, (offset) => offset, `${engine}, bytes`);
    const { start = 0, end = each.haystack.length } = each.at;
    const prefix = (offset: number): Buffer => each.haystack.subarray(0, offset);
    if (options.bytes || ![each.haystack, prefix(start), prefix(end)].every(isUtf8)) continue;
    const text = each.haystack.toString();
    const toIndex = (offset: number): number => prefix(offset).toString().length;
    checkInput(matcher, text, each, toIndex, `${engine}, string`);
    checkInput(matcher, new Haystack(text), each, toIndex, `${engine}, Haystack`);
  }
}

function checkExhausts(matcher: Regex | RegexSet, text: string, label: string): void {
  const searches: (() => unknown)[] = [
    () => matcher.isMatch(text),
    () => matcher.find(text),
    () => matcher.captures(text),
    () => [...matcher.findAll(text)],
    () => matcher.count(text),
    () => matcher.shortestMatch(text),
    () => matcher.replaceAll(text, ""),
    () => matcher.split(text),
    () => matcher.filter([text]),
  ];
  if (matcher instanceof RegexSet) searches.push(() => matcher.matches(text));
  for (const search of searches) {
    expect(search, `${label}, ${search.toString()}`).toThrow(
      expect.objectContaining({ name: "LimitError", kind: "backtrack" }),
    );
  }
}

/** Asks every question that the case answers. `convert` turns a byte offset into the input's unit. */
function checkInput(
  matcher: Regex | RegexSet,
  input: Input,
  each: Case,
  convert: (offset: number) => number,
  label: string,
): void {
  const { start, end, anchored } = each.at;
  const at =
    (start ?? end ?? anchored) === undefined
      ? undefined
      : { start: start && convert(start), end: end && convert(end), anchored };
  const shortest = matcher.shortestMatch(input, at);
  const actual: Record<string, unknown> = {
    exists: [matcher.isMatch(input, at), shortest !== null],
  };
  const expected: Record<string, unknown> = { exists: [each.isMatch, each.isMatch] };

  if (each.shortest !== undefined) {
    [actual.shortest, expected.shortest] = [shortest, convert(each.shortest)];
  }
  if (each.matching !== undefined) {
    const set = matcher instanceof RegexSet ? matcher : undefined;
    actual.matching = set?.matches(input, at) ?? (matcher.isMatch(input, at) ? [0] : []);
    expected.matching = each.matching;
  }
  if (each.matches !== undefined) {
    const limit = each.matchLimit ?? Infinity;
    const matches = each.matches.map(({ pattern, span, groups }) => ({
      pattern,
      span: span.map(convert),
      groups: groups?.map((group) => group.map(convert)),
    }));
    const withGroups = (found: ReturnType<RegexSet["captures"]>, index: number): Found | null =>
      found && {
        pattern: found.patternIndex,
        span: [found.start, found.end],
        groups:
          matches.at(index)?.groups &&
          Array.from({ length: found.length - 1 }, (_, group) => found.span(group + 1) ?? []),
      };
    const first = matcher.find(input, at);
    Object.assign(actual, {
      find: first && [first.start, first.end],
      captures: withGroups(matcher.captures(input, at), 0),
      capturesAll: [...matcher.capturesAll(input, at)].slice(0, limit).map(withGroups),
      findAll: [...matcher.findAll(input, at)]
        .slice(0, limit)
        .map((found) => [found.patternIndex, found.start, found.end]),
      spans: [...matcher.spans(input, at)].slice(0, 2 * limit),
      count: Math.min(limit, matcher.count(input, at)),
    });
    Object.assign(expected, {
      find: matches.at(0)?.span ?? null,
      captures: matches.at(0) ?? null,
      capturesAll: matches,
      findAll: matches.map(({ pattern, span }) => [pattern, ...span]),
      spans: matches.flatMap(({ span }) => span),
      count: matches.length,
    });
  }
  expect(actual, label).toEqual(expected);
}
