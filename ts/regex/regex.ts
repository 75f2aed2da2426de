/** The two kinds of matcher: one pattern, and many at once. */

import { Goal } from "../abi/index.js";
import type { GroupNamesOf } from "../core/group-names.js";
import { dispatchOf, Matcher, programOf } from "./matcher.js";
import { resolvePattern, resolvePatterns, type Patterns } from "./patterns.js";
import type { GroupNames, Input, Options, SearchOptions } from "../core/types.js";

/** A regular expression whose searches all take linear time. */
export class Regex<
  Pattern extends string = string,
  IgnoresWhitespace extends boolean = boolean,
> extends Matcher<GroupNamesOf<Pattern, [IgnoresWhitespace] extends [true] ? true : false>> {
  readonly source: string;

  constructor(
    pattern: Pattern | RegExp | Regex<Pattern>,
    options?: Options & { ignoreWhitespace?: IgnoresWhitespace | undefined },
  ) {
    const definition = resolvePattern(pattern, options);
    super(definition, options);
    this.source = definition.patterns[0];
  }

  /** The name of each group, or `undefined`. The first entry is the whole match. */
  get captureNames(): readonly (string | undefined)[] {
    return programOf(this).groups[0].names;
  }

  /** The length of `extract()`, where that is the same for every match. */
  get staticCaptureCount(): number | undefined {
    return programOf(this).groups[0].staticCount;
  }
}

/** Many patterns, searched in one pass. Where several match at one place, the earliest listed wins. */
export class RegexSet extends Matcher<GroupNames> {
  /** The patterns, by their index. */
  readonly sources: readonly string[];

  constructor(patterns: Patterns, options?: Options) {
    const definition = resolvePatterns(patterns, options);
    super(definition, options);
    this.sources = Object.freeze(definition.patterns);
  }

  /** The index of every pattern that matches anywhere, ascending. */
  matches(input: Input, at?: SearchOptions): number[] {
    const { words, start, end } = dispatchOf(this).first(input, at, Goal.Patterns);
    const indices: number[] = [];
    for (let index = start; index < end; index++) indices.push(words[index]);
    return indices;
  }
}
