/** Searches with the bytes that `precompile` made. */

import type { Source } from "../binding/encode.js";
import { PrecompiledProgram } from "../binding/precompiled.js";
import {
  COUNT,
  EXISTS,
  lastResults,
  MATCHES,
  searchTiny,
  SPANS,
  TINY_UNITS,
  type Cursor,
} from "../binding/search.js";
import { ALL, cursorAt } from "../regex/bounds.js";
import { asBytes } from "../regex/bytes.js";
import { needsBytes, wrongType } from "../regex/check.js";
import { lastResultsOf, NO_RESULTS, resultsOf } from "../regex/iterate.js";
import { readMatch } from "../regex/results.js";
import { countOf, lastSpans, spansOf } from "../regex/spans.js";
import type { Match, SearchOptions, ValueOf } from "../regex/types.js";
import { sourceOf } from "./input.js";
import type { PrecompiledInput, Searches } from "./types.js";

export class PrecompiledRegex implements Searches {
  readonly #program: PrecompiledProgram;

  /** Throws if the bytes are not whole, unaltered and of a format that this release knows. */
  constructor(bytes: ArrayBufferView | ArrayBuffer) {
    const data = asBytes(bytes);
    if (data === undefined) throw wrongType("bytes", "a Uint8Array from precompile", bytes);
    this.#program = new PrecompiledProgram(data);
  }

  isMatch(input: PrecompiledInput, at?: SearchOptions): boolean {
    const source = this.#source(input);
    const count = this.#tryTiny(source, at, EXISTS, 1);
    return (count >= 0 ? count : this.#cursor(source, at).advance(EXISTS, 1)) > 0;
  }

  find<I extends PrecompiledInput>(input: I, at?: SearchOptions): Match<ValueOf<I>> | null;
  find(input: PrecompiledInput, at?: SearchOptions): Match | null {
    const source = this.#source(input);
    const count = this.#tryTiny(source, at, MATCHES, 1);
    const cursor = count >= 0 ? undefined : this.#cursor(source, at);
    if ((cursor?.advance(MATCHES, 1) ?? count) === 0) return null;
    const { words, results } = lastResults();
    return readMatch(source, words, results, cursor?.base ?? 0);
  }

  findAll<I extends PrecompiledInput>(
    input: I,
    at?: SearchOptions,
  ): IterableIterator<Match<ValueOf<I>>>;
  findAll(input: PrecompiledInput, at?: SearchOptions): IterableIterator<Match> {
    const source = this.#source(input);
    const count = this.#tryTiny(source, at, MATCHES, ALL);
    if (count < 0) return resultsOf(this.#cursor(source, at));
    return count === 0 ? NO_RESULTS : lastResultsOf(source);
  }

  count(input: PrecompiledInput, at?: SearchOptions): number {
    const source = this.#source(input);
    const count = this.#tryTiny(source, at, COUNT, ALL);
    return count >= 0 ? count : countOf(this.#cursor(source, at));
  }

  spans(input: PrecompiledInput, at?: SearchOptions): Uint32Array {
    const source = this.#source(input);
    const count = this.#tryTiny(source, at, SPANS, ALL);
    return count >= 0 ? lastSpans(count, 0) : spansOf(this.#cursor(source, at));
  }

  #source(input: PrecompiledInput): Source {
    if (typeof input === "string" && !this.#program.takesStrings) throw needsBytes();
    return sourceOf(input);
  }

  /** The number of results, or -1 if this search is not one for the quick path. */
  #tryTiny(source: Source, at: SearchOptions | undefined, question: number, limit: number): number {
    if (at !== undefined || source.length > TINY_UNITS) return -1;
    if (typeof source === "string" && this.#program.rulesOut(source)) return 0;
    return searchTiny(this.#program, source, question, limit);
  }

  #cursor(source: Source, at: SearchOptions | undefined): Cursor<PrecompiledProgram> {
    return cursorAt(this.#program, source, undefined, at);
  }
}
