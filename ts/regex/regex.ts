/** The two kinds of matcher: one pattern, and many at once. */

import type { Program } from "../binding/program.js";
import type { GroupNamesOf } from "../core/group-names.js";
import { iterate } from "../core/iterate.js";
import { keepFromProxies } from "../core/proxies.js";
import { ProgramCaptures } from "./captures.js";
import { EachDispatch } from "./each.js";
import { FewSearches } from "./few.js";
import { dispatchOf, Matcher, programOf } from "./matcher.js";
import { resolvePattern, resolvePatterns, type Patterns } from "./patterns.js";
import type {
  Captures,
  GroupNames,
  Input,
  Match,
  Options,
  SearchOptions,
  ValueOf,
} from "../core/types.js";

/** A regular expression whose searches all take linear time. */
export class Regex<
  Pattern extends string = string,
  IgnoresWhitespace extends boolean = boolean,
> extends Matcher<GroupNamesOf<Pattern, [IgnoresWhitespace] extends [true] ? true : false>> {
  readonly source: string;

  static {
    keepFromProxies(this.prototype, "Regex");
  }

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

/** Many patterns, searched together. Where several match at one place, the earliest listed wins. */
export class RegexSet extends Matcher<GroupNames> {
  /** The patterns, by their index. */
  readonly sources: readonly string[];
  #each: EachDispatch | undefined;

  static {
    keepFromProxies(this.prototype, "RegexSet");
  }

  constructor(patterns: Patterns, options?: Options) {
    const definition = resolvePatterns(patterns, options);
    super(definition, options);
    this.sources = Object.freeze(definition.patterns);
    FewSearches.addTo(programOf(this));
  }

  /** The index of every pattern that matches anywhere, ascending. */
  matches(input: Input, at?: SearchOptions): number[] {
    return this.#eachDispatch().matching(input, at);
  }

  /** Every pattern's own matches, as if it were searched alone: by start, then by pattern. */
  findEach<I extends Input>(input: I, at?: SearchOptions): IterableIterator<Match<ValueOf<I>>>;
  findEach(input: Input, at?: SearchOptions): IterableIterator<Match> {
    return iterate(this.#eachDispatch(), input, at, undefined);
  }

  /** The same, with their groups. */
  capturesEach<I extends Input>(
    input: I,
    at?: SearchOptions,
  ): IterableIterator<Captures<ValueOf<I>>>;
  capturesEach(input: Input, at?: SearchOptions): IterableIterator<unknown> {
    return iterate(this.#eachDispatch(), input, at, new ProgramCaptures(programOf(this)));
  }

  override get memoryUsage(): number {
    const programs = new Set(this.#members()).add(programOf(this));
    return Array.from(programs).reduce((sum, { bytes }) => sum + bytes, 0);
  }

  override dispose(): void {
    for (const program of this.#members()) program.release();
    super.dispose();
  }

  /** The patterns that have been compiled alone. */
  #members(): Program[] {
    const { shortSearches } = programOf(this);
    const few = shortSearches instanceof FewSearches ? shortSearches.members : undefined;
    return [...(this.#each?.programs ?? []), ...(few ?? [])];
  }

  #eachDispatch(): EachDispatch {
    return (this.#each ??= new EachDispatch(dispatchOf(this)));
  }
}
