/** The searches behind a `LinearRegExp` whose methods have not been overridden. */

import { Goal } from "../abi/index.js";
import { NO_RESULTS, type Results } from "../binding/results.js";
import { searchShort, SHORT_UNITS } from "../binding/search.js";
import { StringOutput } from "../regex/output.js";
import { DEFAULT_RESULT_LIMITS, tooManyResults } from "../core/result-limit.js";
import { startsPair, toLength } from "./convert.js";
import { CODE_POINTS, GLOBAL, STICKY } from "./flags.js";
import type { Pattern } from "./pattern.js";
import { ReadAhead } from "./read-ahead.js";
import { goalFor, readResult } from "./result.js";
import { iterationAt, Scan } from "./scan.js";
import { replacerFor } from "./template.js";

interface Position {
  lastIndex: number;
}

/** The first batch of a method that wants every match. */
const EAGER_BATCH = 512;

export class DirectSearch {
  readonly pattern: Pattern;
  #readAhead: ReadAhead | undefined;
  /** Absent while in use, since a replacement function may search with the same regex. */
  #spareScan: Scan | undefined;

  constructor(pattern: Pattern) {
    this.pattern = pattern;
  }

  /** `index` is the position's `lastIndex`, whose conversion may have run the caller's code. */
  exec(position: Position, text: string, index: number): RegExpExecArray | null {
    const { pattern } = this;
    const goal = goalFor(pattern);
    if (pattern.has(GLOBAL | STICKY))
      return this.#next(position, text, index, goal)?.result(text) ?? null;
    const { count, words, start } = this.#first(text, goal);
    return count === 0 ? null : readResult(pattern, text, words, start);
  }

  test(position: Position, text: string, index: number): boolean {
    return this.pattern.has(GLOBAL | STICKY)
      ? this.#next(position, text, index, Goal.Spans) !== undefined
      : this.#first(text, Goal.Exists).count > 0;
  }

  search(text: string): number {
    if (this.pattern.has(STICKY))
      return iterationAt(this.pattern, text, 0, true).advance(Goal.Exists, 1).count - 1;
    const { count, words, start } = this.#first(text, Goal.Spans);
    return count === 0 ? -1 : words[start];
  }

  /** The text of every match. */
  matchGlobal(text: string): string[] | null {
    const scan = this.#open(text, this.pattern.has(STICKY), Goal.Spans, EAGER_BATCH);
    const matches: string[] = [];
    const most = this.pattern.options?.resultLimit ?? DEFAULT_RESULT_LIMITS.strings;
    while (scan.next()) {
      if (matches.push(text.slice(scan.start, scan.end)) > most) throw tooManyResults(most);
    }
    this.#spareScan = scan;
    return matches.length > 0 ? matches : null;
  }

  /** `replacement` is a string or a function. */
  replace(position: Position, text: string, replacement: unknown): string {
    const { pattern } = this;
    if (pattern.has(GLOBAL)) {
      position.lastIndex = 0;
      return this.#replaceGlobal(text, replacement);
    }
    const result = this.exec(position, text, lastIndexOf(position));
    if (result === null) return text;
    const replaced = replacerFor(
      replacement,
      pattern.groupCount,
      pattern.named.length > 0,
    )(result, text);
    return text.slice(0, result.index) + replaced + text.slice(result.index + result[0].length);
  }

  /** The specification tries a sticky match at each index. One scan finds the same matches. */
  split(text: string, limit: number): (string | undefined)[] {
    if (limit === 0) return [];
    if (text === "") return this.#first(text, Goal.Exists).count === 0 ? [text] : [];
    const { pattern } = this;
    const scan = this.#open(text, false, goalFor(pattern), Math.min(limit, EAGER_BATCH));
    const pieces: (string | undefined)[] = [];
    const most = pattern.options?.resultLimit ?? DEFAULT_RESULT_LIMITS.strings;
    const wanted = Math.min(limit, most + 1);
    let copied = 0;
    while (pieces.length < wanted && scan.next() && scan.start < text.length) {
      if (scan.end === copied) continue;
      pieces.push(text.slice(copied, scan.start));
      if (pattern.groupCount > 1) {
        const result = scan.result(text);
        for (let group = 1; group < result.length; group++) pieces.push(result[group]);
      }
      copied = scan.end;
    }
    scan.close();
    this.#spareScan = scan;
    pieces.push(text.slice(copied));
    if (pieces.length > limit) pieces.length = limit;
    if (pieces.length > most) throw tooManyResults(most);
    return pieces;
  }

  #replaceGlobal(text: string, replacement: unknown): string {
    const { pattern } = this;
    const isPlain = typeof replacement === "string" && !replacement.includes("$");
    const scan = this.#open(
      text,
      pattern.has(STICKY),
      isPlain ? Goal.Spans : goalFor(pattern),
      EAGER_BATCH,
    );
    const output = new StringOutput(text, pattern.options?.resultLimit);
    const most = pattern.options?.resultLimit ?? Infinity;
    let copied = 0;
    let replacer;
    for (let count = 1; scan.next(); count++) {
      if (count > most) throw tooManyResults(most);
      output.keep(copied, scan.start);
      if (isPlain) {
        output.add(replacement);
      } else {
        replacer ??= replacerFor(replacement, pattern.groupCount, pattern.named.length > 0);
        output.add(replacer(scan.result(text), text));
      }
      copied = scan.end;
    }
    this.#spareScan = scan;
    output.keep(copied, text.length);
    return output.finish();
  }

  #open(text: string, sticky: boolean, goal: Goal, batch: number): Scan {
    const scan = this.#spareScan ?? new Scan(this.pattern);
    this.#spareScan = undefined;
    scan.open(text, 0, sticky, goal, batch);
    return scan;
  }

  #first(text: string, goal: Goal): Results {
    const { program } = this.pattern;
    if (text.length <= SHORT_UNITS) {
      const results = program.rulesOut(text) ? NO_RESULTS : searchShort(program, text, goal, 1);
      if (results !== undefined) return results;
    }
    return iterationAt(this.pattern, text, 0, false).advance(goal, 1);
  }

  /** One search under `g` or `y`. Returns a scan that stands at the match. */
  #next(position: Position, text: string, index: number, goal: Goal): Scan | undefined {
    const readAhead = (this.#readAhead ??= new ReadAhead(this.pattern));
    // An index inside a character stands for that character.
    if (this.pattern.has(CODE_POINTS) && index > 0 && startsPair(text, index - 1)) index--;
    const found = index <= text.length && readAhead.find(text, index, goal);
    position.lastIndex = found ? readAhead.scan.end : 0;
    return found ? readAhead.scan : undefined;
  }
}

export function lastIndexOf({ lastIndex }: { lastIndex: unknown }): number {
  const isPlain = typeof lastIndex === "number" && (lastIndex | 0) === lastIndex && lastIndex >= 0;
  return isPlain ? lastIndex : toLength(lastIndex);
}
