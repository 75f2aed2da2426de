/** The searches behind a `LinearRegExp` whose methods have not been overridden. */

import { Goal, MatchRecord, Mode } from "../abi/index.js";
import { NO_RESULTS, type Results } from "../binding/results.js";
import { searchString } from "../binding/search.js";
import { replaceAll, split } from "./all-matches.js";
import { startsPair, toLength } from "./convert.js";
import { CODE_POINTS, GLOBAL, STICKY } from "./flags.js";
import type { Pattern } from "./pattern.js";
import { ReadAhead } from "./read-ahead.js";
import { readResult } from "./result.js";
import { iterationAt } from "./scan.js";
import { calling, expand } from "./template.js";

interface Position {
  lastIndex: number;
}

/** A loop that has gone from match to match this often is quicker served in batches. */
const MAX_STEPS_IN_ROW = 32;

export class DirectSearch {
  readonly pattern: Pattern;
  #readAhead: ReadAhead | undefined;
  /** Where the last match under `g` or `y` ended, and how many searches in a row began at such an end. */
  #lastEnd = 0;
  #stepsInRow = 0;

  constructor(pattern: Pattern) {
    this.pattern = pattern;
  }

  /**
   * The search of `exec` and `test`, which moves `lastIndex` under `g` or `y`. `index` is what that was,
   * since its conversion may have run the caller's code. The results must be read at once.
   */
  find(position: Position, text: string, index: number, goal: Goal): Results {
    const { flags, program } = this.pattern;
    if ((flags & (GLOBAL | STICKY)) === 0)
      return searchString(program, text, goal, 1) ?? this.#firstByIteration(text, goal);
    if (!program.probes.ruleOut(text, index, (flags & STICKY) !== 0))
      return this.#findFrom(position, text, index, goal === Goal.Exists ? Goal.Spans : goal);
    position.lastIndex = 0;
    return NO_RESULTS;
  }

  #findFrom(position: Position, text: string, index: number, goal: Goal): Results {
    const { flags, program } = this.pattern;
    // An index inside a character stands for that character.
    if ((flags & CODE_POINTS) !== 0 && index > 0 && startsPair(text, index - 1)) index--;
    let results = this.#readAhead?.resume(text, index, goal);
    if (results === undefined) {
      this.#stepsInRow = index === this.#lastEnd && index > 0 ? this.#stepsInRow + 1 : 0;
      const request = (flags & STICKY) === 0 ? goal : goal | Mode.Anchored;
      if (index === 0 && (flags & STICKY) === 0) results = searchString(program, text, goal, 1);
      else if (this.#stepsInRow < MAX_STEPS_IN_ROW)
        results = program.shortSearches?.search(text, index, request, 1);
      results ??= (this.#readAhead ??= new ReadAhead(this.pattern)).restart(text, index, goal);
    }
    position.lastIndex = this.#lastEnd =
      results.count === 0 ? 0 : results.words[results.start + MatchRecord.End];
    return results;
  }

  search(text: string): number {
    if (this.pattern.has(STICKY))
      return iterationAt(this.pattern, text, 0, true).advance(Goal.Exists, 1).count - 1;
    const { count, words, start } = this.#first(text, Goal.Spans);
    return count === 0 ? -1 : words[start];
  }

  /** `replacement` is a string or a function. */
  replace(position: Position, text: string, replacement: unknown): string {
    const { pattern } = this;
    if (pattern.has(GLOBAL)) {
      position.lastIndex = 0;
      return replaceAll(pattern, text, replacement);
    }
    const template = typeof replacement === "string" ? pattern.templateFor(replacement) : undefined;
    const goal = template?.needsGroups === false ? Goal.Spans : pattern.goal;
    const { count, words, start } = this.find(position, text, lastIndexOf(position), goal);
    if (count === 0) return text;
    // A function may search too, and so overwrite the record.
    const before = text.slice(0, words[start]);
    const after = text.slice(words[start + 1]);
    const replaced = template
      ? expand(template, text, words, start)
      : calling(replacement)(readResult(pattern, text, words, start), text);
    return before + replaced + after;
  }

  split(text: string, limit: number): (string | undefined)[] {
    if (limit === 0) return [];
    if (text === "") return this.#first(text, Goal.Exists).count === 0 ? [text] : [];
    return split(this.pattern, text, limit);
  }

  #first(text: string, goal: Goal): Results {
    return searchString(this.pattern.program, text, goal, 1) ?? this.#firstByIteration(text, goal);
  }

  #firstByIteration(text: string, goal: Goal): Results {
    return iterationAt(this.pattern, text, 0, false).advance(goal, 1);
  }
}

export function lastIndexOf({ lastIndex }: { lastIndex: unknown }): number {
  const isPlain = typeof lastIndex === "number" && (lastIndex | 0) === lastIndex && lastIndex >= 0;
  return isPlain ? lastIndex : toLength(lastIndex);
}
