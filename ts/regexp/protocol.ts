/**
 * The string methods as the specification has them, in terms of `exec`, `flags` and `lastIndex`.
 *
 * They serve a regex on which any of those is overridden, so that the override is heeded.
 */

import { wrongType } from "../core/check.js";
import { StringOutput } from "../regex/output.js";
import { DEFAULT_RESULT_LIMITS, tooManyResults } from "../core/result-limit.js";
import { advance, isObject, toLength, toText } from "./convert.js";
import { replacerFor, type Result } from "./template.js";

/** A regex, with what the specification would read from its internal slots. */
export interface Subject {
  readonly regex: RegExp;
  /** Serves if the regex's `exec` is no function. It is ours, and never the host's. */
  readonly builtinExec: (this: RegExp, text: string) => unknown;
  readonly resultLimit: number | undefined;
}

export function exec({ regex, builtinExec }: Subject, text: string): RegExpExecArray | null {
  const method: unknown = Reflect.get(regex, "exec");
  const result: unknown = Reflect.apply(
    typeof method === "function" ? method : builtinExec,
    regex,
    [text],
  );
  if (result !== null && !isObject(result))
    throw wrongType("the result of exec", "an object or null", result);
  return result as RegExpExecArray | null;
}

export function match(subject: Subject, text: string): RegExpExecArray | string[] | null {
  const { regex, resultLimit = DEFAULT_RESULT_LIMITS.strings } = subject;
  const flags = toText(regex.flags);
  if (!flags.includes("g")) return exec(subject, text);
  regex.lastIndex = 0;
  const matches: string[] = [];
  for (let result; (result = exec(subject, text)) !== null;) {
    const matched = toText(result[0]);
    if (matches.push(matched) > resultLimit) throw tooManyResults(resultLimit);
    if (matched === "") stepPastEmpty(regex, text, flags);
  }
  return matches.length > 0 ? matches : null;
}

/** A function that gives each result from `lastIndex` on or, without `g`, the first; then `null`. */
export function stepper(
  subject: Subject,
  text: string,
  flags: string,
): () => RegExpExecArray | null {
  const isGlobal = flags.includes("g");
  let isDone = false;
  return () => {
    const result = isDone ? null : exec(subject, text);
    isDone = result === null || !isGlobal;
    if (result !== null && isGlobal && toText(result[0]) === "")
      stepPastEmpty(subject.regex, text, flags);
    return result;
  };
}

function stepPastEmpty(regex: RegExp, text: string, flags: string): void {
  regex.lastIndex = advance(text, toLength(regex.lastIndex), hasCodePoints(flags));
}

export function replace(subject: Subject, text: string, replacement: unknown): string {
  const { regex, resultLimit = DEFAULT_RESULT_LIMITS.objects } = subject;
  const flags = toText(regex.flags);
  if (flags.includes("g")) regex.lastIndex = 0;
  const results: RegExpExecArray[] = [];
  for (let step = stepper(subject, text, flags), found; (found = step()) !== null;) {
    if (results.push(found) > resultLimit) throw tooManyResults(resultLimit);
  }
  const output = new StringOutput(text, subject.resultLimit);
  let copied = 0;
  for (const found of results) {
    const result = normalize(found, text);
    if (result.groups === null && typeof replacement !== "function")
      throw wrongType("the groups of exec's result", "an object or undefined", null);
    const piece = replacerFor(
      replacement,
      result.length,
      result.groups !== undefined,
    )(result, text);
    if (result.index < copied) continue;
    output.keep(copied, result.index);
    output.add(piece);
    copied = result.index + (result[0] ?? "").length;
  }
  output.keep(copied, text.length);
  return output.finish();
}

export function search(subject: Subject, text: string): number {
  const { regex } = subject;
  const { lastIndex } = regex;
  if (!Object.is(lastIndex, 0)) regex.lastIndex = 0;
  const result = exec(subject, text);
  if (!Object.is(regex.lastIndex, lastIndex)) regex.lastIndex = lastIndex;
  return result === null ? -1 : result.index;
}

/** The subject's regex is sticky. */
export function split(subject: Subject, text: string, flags: string, limit: number): unknown[] {
  const { regex: splitter, resultLimit = DEFAULT_RESULT_LIMITS.strings } = subject;
  if (limit === 0) return [];
  if (text === "") return exec(subject, text) === null ? [text] : [];
  const pieces: unknown[] = [];
  const isFullWith = (piece: unknown): boolean => {
    if (pieces.push(piece) > resultLimit) throw tooManyResults(resultLimit);
    return pieces.length === limit;
  };
  let copied = 0;
  for (let index = 0; index < text.length;) {
    splitter.lastIndex = index;
    const result = exec(subject, text);
    const end = result === null ? copied : Math.min(toLength(splitter.lastIndex), text.length);
    if (result === null || end === copied) {
      index = advance(text, index, hasCodePoints(flags));
      continue;
    }
    if (isFullWith(text.slice(copied, index))) return pieces;
    for (let group = 1, count = toLength(result.length); group < count; group++)
      if (isFullWith(result[group])) return pieces;
    index = copied = end;
  }
  isFullWith(text.slice(copied));
  return pieces;
}

/** An overridden `exec` may return any object. It is read in the specification's order. */
function normalize(
  found: ArrayLike<unknown> & { index: unknown; groups?: unknown },
  text: string,
): Result {
  const count = toLength(found.length);
  const values: (string | undefined)[] = [toText(found[0])];
  const index = Math.min(toLength(found.index), text.length);
  for (let group = 1; group < count; group++) {
    const value = found[group];
    values.push(value === undefined ? undefined : toText(value));
  }
  const properties = { index: { value: index }, groups: { value: found.groups } };
  return Object.defineProperties(values, properties) as typeof values & Result;
}

function hasCodePoints(flags: string): boolean {
  return flags.includes("u") || flags.includes("v");
}
