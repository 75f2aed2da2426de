/** Compact forms of results and errors. */

import { Regex, type Input, type RegexSet, type SearchOptions } from "../../ts/entries/index.js";

export type AnyMatcher = Regex | RegexSet;

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** The text with `‹` and `›` around each match. */
export function markMatches(pattern: string, text: string, at?: SearchOptions): string {
  let [marked, kept] = ["", 0];
  for (const { start, end, value } of new Regex(pattern).findAll(text, at)) {
    marked += `${text.slice(kept, start)}‹${value}›`;
    kept = end;
  }
  return marked + text.slice(kept);
}

export function thrownBy(action: () => unknown): Error {
  try {
    action();
  } catch (error) {
    return error as Error;
  }
  throw new Error("nothing was thrown");
}

/**
 * What each search method answers, as text, which is quick to compare however long. `convert`
 * maps each offset.
 */
export function answers(
  matcher: AnyMatcher,
  input: Input,
  at?: SearchOptions,
  convert = (offset: number): number => offset,
): Record<string, unknown> {
  const show = (span: Iterable<number> | undefined): string =>
    span === undefined ? "-" : Array.from(span, convert).join();
  const showMatch = (found: ReturnType<RegexSet["find"]>): string | null =>
    found && `${found.patternIndex}:${show([found.start, found.end])}`;
  const showGroups = (found: ReturnType<RegexSet["captures"]>): string | null =>
    found && Array.from({ length: found.length }, (_, group) => show(found.span(group))).join("/");
  const shortest = matcher.shortestMatch(input, at);
  return {
    isMatch: matcher.isMatch(input, at),
    shortestMatch: shortest === null ? null : convert(shortest),
    find: showMatch(matcher.find(input, at)),
    captures: showGroups(matcher.captures(input, at)),
    count: matcher.count(input, at),
    spans: show(matcher.spans(input, at)),
    findAll: Array.from(matcher.findAll(input, at), showMatch).join(" "),
    capturesAll: Array.from(matcher.capturesAll(input, at), showGroups).join(" "),
    matches: "matches" in matcher ? matcher.matches(input, at) : undefined,
  };
}
