/**
 * The string methods as the specification has them, in terms of `exec`, `flags` and `lastIndex`.
 *
 * They serve a regex on which any of those is overridden, so that the override is heeded.
 */

import { wrongType } from "../regex/check.js";
import { advance, isObject, toLength, toText } from "./convert.js";
import { replacerFor, type Result } from "./template.js";

export function exec(regex: RegExp, text: string): RegExpExecArray | null {
  const result: unknown = regex.exec(text);
  if (result !== null && !isObject(result))
    throw wrongType("the result of exec", "an object or null", result);
  return result as RegExpExecArray | null;
}

export function match(regex: RegExp, text: string): RegExpExecArray | string[] | null {
  const flags = toText(regex.flags);
  if (!flags.includes("g")) return exec(regex, text);
  regex.lastIndex = 0;
  const matches = Array.from(results(regex, text, flags), (result) => toText(result[0]));
  return matches.length > 0 ? matches : null;
}

/** Every result from `lastIndex` on or, without `g`, the first. */
export function* results(
  regex: RegExp,
  text: string,
  flags: string,
): Generator<RegExpExecArray, undefined> {
  const [isGlobal, byCodePoint] = [flags.includes("g"), hasCodePoints(flags)];
  for (let result; (result = exec(regex, text)) !== null;) {
    if (isGlobal && toText(result[0]) === "") {
      regex.lastIndex = advance(text, toLength(regex.lastIndex), byCodePoint);
    }
    yield result;
    if (!isGlobal) break;
  }
}

export function replace(regex: RegExp, text: string, replacement: unknown): string {
  const flags = toText(regex.flags);
  if (flags.includes("g")) regex.lastIndex = 0;
  let replaced = "";
  let copied = 0;
  for (const found of [...results(regex, text, flags)]) {
    const result = normalize(found, text);
    const piece = replacerFor(
      replacement,
      result.length,
      result.groups !== undefined,
    )(result, text);
    if (result.index < copied) continue;
    replaced += text.slice(copied, result.index) + piece;
    copied = result.index + (result[0] ?? "").length;
  }
  return replaced + text.slice(copied);
}

export function search(regex: RegExp, text: string): number {
  const { lastIndex } = regex;
  if (!Object.is(lastIndex, 0)) regex.lastIndex = 0;
  const result = exec(regex, text);
  if (!Object.is(regex.lastIndex, lastIndex)) regex.lastIndex = lastIndex;
  return result === null ? -1 : result.index;
}

/** `splitter` is sticky. */
export function split(splitter: RegExp, text: string, flags: string, limit: number): unknown[] {
  if (limit === 0) return [];
  if (text === "") return exec(splitter, text) === null ? [text] : [];
  const pieces: unknown[] = [];
  let copied = 0;
  for (let index = 0; index < text.length && pieces.length < limit;) {
    splitter.lastIndex = index;
    const result = exec(splitter, text);
    const end = result === null ? copied : Math.min(toLength(splitter.lastIndex), text.length);
    if (result === null || end === copied) {
      index = advance(text, index, hasCodePoints(flags));
    } else {
      pieces.push(text.slice(copied, index));
      for (let group = 1; group < toLength(result.length); group++) pieces.push(result[group]);
      index = copied = end;
    }
  }
  return [...pieces, text.slice(copied)].slice(0, limit);
}

/** An overridden `exec` may return any object. */
function normalize(
  found: ArrayLike<unknown> & { index: unknown; groups?: unknown },
  text: string,
): Result {
  const values = Array.from({ length: Math.max(1, toLength(found.length)) }, (_, group) => {
    const value = found[group];
    return value === undefined && group > 0 ? undefined : toText(value);
  });
  const index = Math.min(toLength(found.index), text.length);
  return Object.assign(values, { index, groups: found.groups });
}

function hasCodePoints(flags: string): boolean {
  return flags.includes("u") || flags.includes("v");
}
