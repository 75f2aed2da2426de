/** The search methods that `Regex` and `RegexSet` share, beyond those of a precompiled regex. */

import { Goal } from "../abi/index.js";
import { Program } from "../binding/program.js";
import { filter } from "../binding/filter.js";
import { couldMatch } from "../binding/search.js";
import { BaseMatcher } from "../core/base-matcher.js";
import { SEARCH_KEYS } from "../core/bounds.js";
import { ProgramCaptures } from "./captures.js";
import { checkKeys, checkNoOptions, checkStrings, needsBytes } from "../core/check.js";
import { checkReplacesFirst, DEFINITION, type Definition } from "./definition.js";
import type { Dispatch } from "../core/dispatch.js";
import { addDispose, type WithDispose } from "../core/disposable.js";
import { EngineDispatch } from "../core/engine-dispatch.js";
import { iterate } from "../core/iterate.js";
import { limitOf, settingsOfRegex, takesOnlyBytes } from "./options.js";
import { readMatch } from "../core/records.js";
import { preservesCase } from "./expand.js";
import { findPrevious } from "./previous.js";
import { replace, split } from "./replace.js";
import type {
  Captures,
  CaseOptions,
  Input,
  LimitOptions,
  Match,
  Options,
  Replacement,
  SearchOptions,
  ValueOf,
} from "../core/types.js";

const REPLACE_KEYS = [...SEARCH_KEYS, "preserveCase"];
const REPLACE_ALL_KEYS = [...REPLACE_KEYS, "limit"];

/** The program of a matcher, for the classes that extend it and for tests. */
export let programOf: (matcher: Matcher<unknown>) => Program;
/** How it searches, for those that read its records themselves. */
export let dispatchOf: (matcher: Matcher<unknown>) => EngineDispatch;

/** The class as `addDispose` leaves it. */
const Base = BaseMatcher as unknown as new (
  dispatch: Dispatch,
  resultLimit?: number,
) => BaseMatcher<Input> & WithDispose;

export abstract class Matcher<Names> extends Base {
  /** The options that it was given, and those that a `RegExp` brought. */
  readonly options: Readonly<Options>;
  readonly #dispatch: EngineDispatch;
  readonly #captures: ProgramCaptures;
  readonly #definition: Definition;

  static {
    addDispose(this.prototype);
    Object.defineProperty(this.prototype, DEFINITION, {
      value(this: Matcher<unknown>) {
        return this.#definition;
      },
    });
    programOf = (matcher) => matcher.#dispatch.program;
    dispatchOf = (matcher) => matcher.#dispatch;
  }

  /** `given` is the caller's own object, whose keys are yet to be checked. */
  protected constructor(definition: Definition, given: Options | undefined) {
    const { patterns, options } = definition;
    const settings = settingsOfRegex(given === undefined ? options : { ...given, ...options });
    const dispatch = new EngineDispatch(Program.of(patterns, settings), !takesOnlyBytes(settings));
    super(dispatch, options.resultLimit);
    this.options = options;
    this.#dispatch = dispatch;
    this.#captures = new ProgramCaptures(dispatch.program);
    this.#definition = definition;
  }

  /** The bytes that the compiled form and its caches hold just now. */
  get memoryUsage(): number {
    return this.#dispatch.program.bytes;
  }

  /** Releases the compiled form early. A later search compiles it again. */
  dispose(): void {
    this.#dispatch.program.release();
  }

  /** The leftmost match, with its groups. */
  captures<I extends Input>(input: I, at?: SearchOptions): Captures<ValueOf<I>, Names> | null;
  captures(input: Input, at?: SearchOptions): unknown {
    const { count, words, start } = this.#dispatch.first(input, at, Goal.Captures);
    return count === 0
      ? null
      : this.#captures.read(this.#dispatch.sourceOf(input), words, start, 0);
  }

  /** Every match with its groups, lazily. */
  capturesAll<I extends Input>(
    input: I,
    at?: SearchOptions,
  ): IterableIterator<Captures<ValueOf<I>, Names>>;
  capturesAll(input: Input, at?: SearchOptions): IterableIterator<unknown> {
    return iterate(this.#dispatch, input, at, this.#captures);
  }

  /** Whether `input`, or `input` with more text after it, has a match: for a field as it is typed. */
  couldMatch(input: Input): boolean;
  couldMatch(input: Input, options?: unknown): boolean {
    checkNoOptions("couldMatch", options);
    return couldMatch(
      this.#dispatch.program,
      this.#dispatch.checked(this.#dispatch.sourceOf(input)),
    );
  }

  /** The least end of any match. */
  shortestMatch(input: Input, at?: SearchOptions): number | null {
    const { count, words, start } = this.#dispatch.first(input, at, Goal.Earliest);
    return count === 0 ? null : words[start];
  }

  /** The last of `findAll`'s matches that ends at or before the offset `before`. */
  findPrevious<I extends Input>(input: I, before: number): Match<ValueOf<I>> | null;
  findPrevious(input: Input, before: number, options?: unknown): Match | null {
    checkNoOptions("findPrevious", options);
    const record = findPrevious(this.#dispatch, input, before);
    return record === undefined ? null : readMatch(this.#dispatch.sourceOf(input), record, 0, 0);
  }

  /** Replaces the leftmost match. The text outside the bounds is kept. */
  replace<I extends Input>(
    input: I,
    replacement: Replacement<ValueOf<I>, Names>,
    options?: SearchOptions & CaseOptions,
  ): ValueOf<I>;
  replace(input: Input, replacement: unknown, options?: SearchOptions & CaseOptions): unknown {
    checkReplacesFirst(this.#definition);
    if (options !== undefined) checkKeys(options, REPLACE_KEYS);
    return this.#replace(input, replacement, 1, options);
  }

  /** Replaces every match, or the first `limit`. The text outside the bounds is kept. */
  replaceAll<I extends Input>(
    input: I,
    replacement: Replacement<ValueOf<I>, Names>,
    options?: SearchOptions & CaseOptions & LimitOptions,
  ): ValueOf<I>;
  replaceAll(
    input: Input,
    replacement: unknown,
    options?: SearchOptions & CaseOptions & LimitOptions,
  ): unknown {
    if (options === undefined) return this.#replace(input, replacement, Infinity, undefined);
    checkKeys(options, REPLACE_ALL_KEYS);
    return this.#replace(input, replacement, limitOf({ limit: options.limit }), options);
  }

  #replace(
    input: Input,
    replacement: unknown,
    limit: number,
    options: (SearchOptions & CaseOptions) | undefined,
  ): unknown {
    const at = options && { start: options.start, end: options.end, anchored: options.anchored };
    const iteration = this.#dispatch.iteration(input, at);
    const { resultLimit } = this.options;
    return replace(iteration, replacement, limit, resultLimit, options && preservesCase(options));
  }

  /** The text between the matches, in at most `limit` pieces. The last holds the rest. */
  split<I extends Input>(input: I, options?: LimitOptions): ValueOf<I>[];
  split(input: Input, options?: LimitOptions): unknown[] {
    const iteration = this.#dispatch.iteration(input, undefined);
    return split(iteration, limitOf(options), this.options.resultLimit);
  }

  /** The indices of the items that have a match. Far quicker than `isMatch` on each. */
  filter(items: readonly string[]): Uint32Array;
  filter(items: readonly string[], options?: unknown): Uint32Array {
    checkNoOptions("filter", options);
    if (!this.#dispatch.takesStrings) throw needsBytes();
    return filter(this.#dispatch.program, checkStrings("items", items));
  }
}
