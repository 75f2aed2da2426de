/** The search methods that `Regex` and `RegexSet` share. */

import type { Source } from "../binding/encode.js";
import { Program } from "../binding/program.js";
import {
  CAPTURES,
  COUNT,
  EARLIEST,
  EXISTS,
  filter,
  lastResults,
  MATCHES,
  searchTiny,
  searchTinyResident,
  SPANS,
  TINY_UNITS,
  type Cursor,
} from "../binding/search.js";
import { ALL, cursorAt } from "./bounds.js";
import { isUint8Array } from "./bytes.js";
import { checkStrings, needsBytes } from "./check.js";
import { DEFINITION, type Definition } from "./definition.js";
import { Releasable } from "./disposable.js";
import { contentsOf, sourceOf } from "./haystack.js";
import { lastResultsOf, NO_RESULTS, onlyResult, resultsOf, type Groups } from "./iterate.js";
import { limitOf, settingsOf, takesOnlyBytes } from "./options.js";
import { replace, split } from "./replace.js";
import { Captures as CapturesClass, readMatch } from "./results.js";
import { countOf, lastSpans, spansOf } from "./spans.js";
import type {
  Captures,
  Input,
  LimitOptions,
  Match,
  Options,
  Replacement,
  SearchOptions,
  ValueOf,
} from "./types.js";

/** The program of a matcher, for the classes that extend it and for tests. */
export let programOf: (matcher: Matcher<unknown>) => Program;
/** An iteration whose records the caller reads itself. */
export let cursorOf: (matcher: Matcher<unknown>, input: Input, at: SearchOptions) => Cursor;
/** Searches once, and returns how many results there are. */
export let searchOnce: (
  matcher: Matcher<unknown>,
  input: Input,
  at: SearchOptions | undefined,
  question: number,
) => number;

export abstract class Matcher<Names> extends Releasable {
  readonly #program: Program;
  readonly #takesStrings: boolean;
  readonly #definition: Definition;

  static {
    Object.defineProperty(this.prototype, DEFINITION, {
      value(this: Matcher<unknown>) {
        return this.#definition;
      },
    });
    programOf = (matcher) => matcher.#program;
    cursorOf = (matcher, input, at) => matcher.#cursor(input, at);
    searchOnce = (matcher, input, at, question) => {
      const count = matcher.#tryTiny(input, at, question);
      return count >= 0 ? count : matcher.#cursor(input, at).advance(question, 1);
    };
  }

  protected constructor(definition: Definition, options: Options | undefined) {
    super();
    const settings = settingsOf({ ...options, ...definition.options });
    this.#definition = definition;
    this.#program = Program.of(definition.patterns, settings);
    this.#takesStrings = !takesOnlyBytes(settings);
  }

  /** The bytes that the compiled form and its caches hold just now. */
  get memoryUsage(): number {
    return this.#program.bytes;
  }

  /** Releases the compiled form early. A later search compiles it again. */
  dispose(): void {
    this.#program.release();
  }

  isMatch(input: Input, at?: SearchOptions): boolean {
    const count = this.#tryTiny(input, at, EXISTS);
    return (count >= 0 ? count : this.#cursor(input, at).advance(EXISTS, 1)) > 0;
  }

  /** The leftmost match. */
  find<I extends Input>(input: I, at?: SearchOptions): Match<ValueOf<I>> | null;
  find(input: Input, at?: SearchOptions): Match | null {
    const count = this.#tryTiny(input, at, MATCHES);
    if (count === 0) return null;
    const cursor = count > 0 ? undefined : this.#cursor(input, at);
    if (cursor?.advance(MATCHES, 1) === 0) return null;
    const { words, results } = lastResults();
    return readMatch(cursor?.source ?? tinySource(input), words, results, cursor?.base ?? 0);
  }

  /** The leftmost match, with its groups. */
  captures<I extends Input>(input: I, at?: SearchOptions): Captures<ValueOf<I>, Names> | null;
  captures(input: Input, at?: SearchOptions): unknown {
    const count = this.#tryTiny(input, at, CAPTURES);
    if (count === 0) return null;
    const cursor = count > 0 ? undefined : this.#cursor(input, at);
    if (cursor?.advance(CAPTURES, 1) === 0) return null;
    const { words, results } = lastResults();
    return new CapturesClass(
      this.#program,
      cursor?.source ?? tinySource(input),
      words,
      results,
      cursor?.base ?? 0,
    );
  }

  /** Every match, lazily. They do not overlap, and none is empty right after another. */
  findAll<I extends Input>(input: I, at?: SearchOptions): IterableIterator<Match<ValueOf<I>>>;
  findAll(input: Input, at?: SearchOptions): IterableIterator<Match> {
    const count = this.#tryTiny(input, at, MATCHES, ALL);
    if (count < 0) return resultsOf(this.#cursor(input, at));
    return count === 0 ? NO_RESULTS : lastResultsOf(tinySource(input));
  }

  /** Every match with its groups, lazily. */
  capturesAll<I extends Input>(
    input: I,
    at?: SearchOptions,
  ): IterableIterator<Captures<ValueOf<I>, Names>>;
  capturesAll(input: Input, at?: SearchOptions): IterableIterator<unknown> {
    const count = this.#tryTiny(input, at, CAPTURES, ALL);
    if (count < 0) return resultsOf(this.#cursor(input, at), this.#groups());
    if (count === 1) {
      const { words, results } = lastResults();
      return onlyResult(new CapturesClass(this.#program, tinySource(input), words, results, 0));
    }
    return count === 0 ? NO_RESULTS : lastResultsOf(tinySource(input), this.#groups());
  }

  count(input: Input, at?: SearchOptions): number {
    const count = this.#tryTiny(input, at, COUNT, ALL);
    return count >= 0 ? count : countOf(this.#cursor(input, at));
  }

  /** The start and end of every match in turn. */
  spans(input: Input, at?: SearchOptions): Uint32Array {
    const count = this.#tryTiny(input, at, SPANS, ALL);
    return count >= 0 ? lastSpans(count, 0) : spansOf(this.#cursor(input, at));
  }

  /** The least end of any match. */
  shortestMatch(input: Input, at?: SearchOptions): number | null {
    const cursor = this.#cursor(input, at);
    if (cursor.advance(EARLIEST, 1) === 0) return null;
    const { words, results } = lastResults();
    return cursor.base + words[results];
  }

  /** Replaces the leftmost match. */
  replace<I extends Input>(input: I, replacement: Replacement<ValueOf<I>, Names>): ValueOf<I>;
  replace(input: Input, replacement: unknown): unknown {
    return replace(this.#cursor(input, undefined), replacement, 1);
  }

  /** Replaces every match, or the first `limit`. */
  replaceAll<I extends Input>(
    input: I,
    replacement: Replacement<ValueOf<I>, Names>,
    options?: LimitOptions,
  ): ValueOf<I>;
  replaceAll(input: Input, replacement: unknown, options?: LimitOptions): unknown {
    return replace(this.#cursor(input, undefined), replacement, limitOf(options));
  }

  /** The text between the matches, in at most `limit` pieces. The last holds the rest. */
  split<I extends Input>(input: I, options?: LimitOptions): ValueOf<I>[];
  split(input: Input, options?: LimitOptions): unknown[] {
    return split(this.#cursor(input, undefined), limitOf(options));
  }

  /** The indices of the items that have a match. Far quicker than `isMatch` on each. */
  filter(items: readonly string[]): Uint32Array {
    this.#checkTakesStrings();
    return filter(this.#program, checkStrings("items", items));
  }

  /** The number of results, or -1 if this search is not one for the quick path. */
  #tryTiny(input: Input, at: SearchOptions | undefined, question: number, limit = 1): number {
    if (at !== undefined) return -1;
    if (typeof input !== "string") return this.#tryTinyObject(input, question, limit);
    if (input.length > TINY_UNITS || !this.#takesStrings) return -1;
    return this.#program.rulesOut(input) ? 0 : searchTiny(this.#program, input, question, limit);
  }

  #tryTinyObject(input: Input, question: number, limit: number): number {
    const program = this.#program;
    const contents = contentsOf(input);
    if (contents === undefined) {
      return isUint8Array(input) && input.length <= TINY_UNITS
        ? searchTiny(program, input, question, limit)
        : -1;
    }
    const { source, resident } = contents;
    if (source.length > TINY_UNITS || (typeof source === "string" && !this.#takesStrings))
      return -1;
    if (typeof source === "string" && program.rulesOut(source)) return 0;
    return searchTinyResident(program, source, resident, question, limit);
  }

  #cursor(input: Input, at: SearchOptions | undefined): Cursor {
    const contents = contentsOf(input);
    const source = sourceOf(input);
    if (typeof source === "string") this.#checkTakesStrings();
    return cursorAt(this.#program, source, contents?.resident, at);
  }

  #groups(): Groups {
    return { program: this.#program, Captures: CapturesClass };
  }

  #checkTakesStrings(): void {
    if (!this.#takesStrings) throw needsBytes();
  }
}

/** The text of an input that the quick path took. */
function tinySource(input: Input): Source {
  return typeof input === "string" ? input : (contentsOf(input)?.source ?? (input as Uint8Array));
}
