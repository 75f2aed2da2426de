/** The search methods that `Regex` and `RegexSet` share, beyond those of a precompiled regex. */

import { Program } from "../binding/program.js";
import { CAPTURES, EARLIEST, filter, lastResults, type Cursor } from "../binding/search.js";
import { BaseMatcher } from "./base-matcher.js";
import { SEARCH_KEYS } from "./bounds.js";
import { ProgramCaptures } from "./captures.js";
import { checkKeys, checkNoOptions, checkStrings, needsBytes } from "./check.js";
import { checkReplacesFirst, DEFINITION, type Definition } from "./definition.js";
import { NEEDS_CURSOR, type Dispatch } from "./dispatch.js";
import { addDispose, type WithDispose } from "./disposable.js";
import { EngineDispatch } from "./engine-dispatch.js";
import { iterate } from "./iterate.js";
import { limitOf, settingsOfRegex, takesOnlyBytes } from "./options.js";
import { replace, split } from "./replace.js";
import type {
  Captures,
  Input,
  LimitOptions,
  Options,
  Replacement,
  SearchOptions,
  ValueOf,
} from "./types.js";

const REPLACE_ALL_KEYS = [...SEARCH_KEYS, "limit"];

/** The program of a matcher, for the classes that extend it and for tests. */
export let programOf: (matcher: Matcher<unknown>) => Program;
/** An iteration whose records the caller reads itself. */
export let cursorOf: (matcher: Matcher<unknown>, input: Input, at: SearchOptions) => Cursor;
/** Searches once, and returns how many results there are. */
export let searchOnce: (
  matcher: Matcher<unknown>,
  input: Input,
  at: SearchOptions | undefined,
  goal: number,
) => number;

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
    cursorOf = (matcher, input, at) => matcher.#dispatch.cursor(input, at);
    searchOnce = (matcher, input, at, goal) => {
      const count = matcher.#dispatch.searchShort(input, at, goal, 1);
      return count === NEEDS_CURSOR ? matcher.#dispatch.cursor(input, at).advance(goal, 1) : count;
    };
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
    const dispatch = this.#dispatch;
    const count = dispatch.searchShort(input, at, CAPTURES, 1);
    if (count === 0) return null;
    const cursor = count === NEEDS_CURSOR ? dispatch.cursor(input, at) : undefined;
    if (cursor?.advance(CAPTURES, 1) === 0) return null;
    const { words, results } = lastResults();
    return this.#captures.read(dispatch.sourceOf(input), words, results, cursor?.base ?? 0);
  }

  /** Every match with its groups, lazily. */
  capturesAll<I extends Input>(
    input: I,
    at?: SearchOptions,
  ): IterableIterator<Captures<ValueOf<I>, Names>>;
  capturesAll(input: Input, at?: SearchOptions): IterableIterator<unknown> {
    return iterate(this.#dispatch, input, at, this.#captures);
  }

  /** The least end of any match. */
  shortestMatch(input: Input, at?: SearchOptions): number | null {
    const cursor = this.#dispatch.cursor(input, at);
    if (cursor.advance(EARLIEST, 1) === 0) return null;
    const { words, results } = lastResults();
    return cursor.base + words[results];
  }

  /** Replaces the leftmost match. The text outside the bounds is kept. */
  replace<I extends Input>(
    input: I,
    replacement: Replacement<ValueOf<I>, Names>,
    at?: SearchOptions,
  ): ValueOf<I>;
  replace(input: Input, replacement: unknown, at?: SearchOptions): unknown {
    checkReplacesFirst(this.#definition);
    return replace(this.#dispatch.cursor(input, at), replacement, 1, this.options.resultLimit);
  }

  /** Replaces every match, or the first `limit`. The text outside the bounds is kept. */
  replaceAll<I extends Input>(
    input: I,
    replacement: Replacement<ValueOf<I>, Names>,
    options?: SearchOptions & LimitOptions,
  ): ValueOf<I>;
  replaceAll(input: Input, replacement: unknown, options?: SearchOptions & LimitOptions): unknown {
    const { resultLimit } = this.options;
    if (options === undefined)
      return replace(this.#dispatch.cursor(input, undefined), replacement, Infinity, resultLimit);
    checkKeys(options, REPLACE_ALL_KEYS);
    const { start, end, anchored, limit } = options;
    const cursor = this.#dispatch.cursor(input, { start, end, anchored });
    return replace(cursor, replacement, limitOf({ limit }), resultLimit);
  }

  /** The text between the matches, in at most `limit` pieces. The last holds the rest. */
  split<I extends Input>(input: I, options?: LimitOptions): ValueOf<I>[];
  split(input: Input, options?: LimitOptions): unknown[] {
    const cursor = this.#dispatch.cursor(input, undefined);
    return split(cursor, limitOf(options), this.options.resultLimit);
  }

  /** The indices of the items that have a match. Far quicker than `isMatch` on each. */
  filter(items: readonly string[]): Uint32Array;
  filter(items: readonly string[], options?: unknown): Uint32Array {
    checkNoOptions("filter", options);
    if (!this.#dispatch.takesStrings) throw needsBytes();
    return filter(this.#dispatch.program, checkStrings("items", items));
  }
}
