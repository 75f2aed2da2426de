/** The methods of `Regex` and `RegexSet`, run in a worker. */

import { transfer } from "comlink";
import { MatchRecord } from "../abi/index.js";
import type { Source } from "../binding/encode.js";
import type { Workers } from "../parallel/workers.js";
import { SEARCH_KEYS } from "../core/bounds.js";
import { asBytes, typeOf, viewAs } from "../core/bytes.js";
import { capturesAt } from "../regex/captures.js";
import { checkBoolean, checkCount, checkKeys, checkStrings, wrongType } from "../core/check.js";
import { checkReplacesFirst, type Definition } from "../regex/definition.js";
import type { GroupNamesOf } from "../core/group-names.js";
import { sourceOf } from "../core/haystack.js";
import { keepFromProxies } from "../core/proxies.js";
import { preservesCase } from "../regex/expand.js";
import { limitOf, OPTION_KEYS, settingsOfRegex } from "../regex/options.js";
import { resolvePatterns, type Patterns } from "../regex/patterns.js";
import { captureWords, readMatch, slice } from "../core/records.js";
import type { Captures, CaseOptions, Input, LimitOptions, Match, Options } from "../core/types.js";
import type { SearchOptions, ValueOf } from "../core/types.js";
import { CANCEL_KEYS, type CancelOptions, type Scope } from "../lines/cancel.js";
import { refuseConversion } from "../lines/conversion.js";
import { inScope } from "./calls.js";
import type { Matches, PlainResults, Service, Wanted } from "./protocol.js";

type At = SearchOptions & CancelOptions;
type Replacing = At & CaseOptions;
type Limit = LimitOptions & CancelOptions;
type CapturesOf<I extends Input, Pattern extends string> = Captures<
  ValueOf<I>,
  GroupNamesOf<Pattern>
>;

const AT_KEYS = [...SEARCH_KEYS, ...CANCEL_KEYS];
const REPLACE_KEYS = [...AT_KEYS, "preserveCase"];
const LIMIT_KEYS = ["limit", ...CANCEL_KEYS];
/** The clock is read once for this many results. */
const RESULTS_AT_ONCE = 1024;

/** Each call copies its input for a worker at once. Values of bytes are views of that copy. */
export class AsyncRegex<Pattern extends string = string> {
  readonly #workers: Workers<Service>;
  readonly #definition: Definition;

  static {
    keepFromProxies(this.prototype, "AsyncRegex");
    refuseConversion(this.prototype, "an AsyncRegex", "await regex.find(text)");
  }

  /** @internal */
  constructor(workers: Workers<Service>, patterns: Patterns, options: Options = {}) {
    checkKeys(options, OPTION_KEYS);
    this.#workers = workers;
    this.#definition = resolvePatterns(patterns, options);
    settingsOfRegex(this.#definition.options);
  }

  /** Whether there is a match. */
  isMatch(input: Input, at?: At): Promise<boolean> {
    return this.#ask("isMatch", input, at);
  }

  /** How many matches there are. */
  count(input: Input, at?: At): Promise<number> {
    return this.#ask("count", input, at);
  }

  /** The start and end of every match in turn. */
  spans(input: Input, at?: At): Promise<Uint32Array> {
    return this.#ask("spans", input, at);
  }

  /** The least end of any match. */
  shortestMatch(input: Input, at?: At): Promise<number | null> {
    return this.#ask("shortestMatch", input, at);
  }

  /** Whether `input`, or `input` with more text after it, has a match. */
  couldMatch(input: Input, options: CancelOptions = {}): Promise<boolean> {
    return this.#within(options, CANCEL_KEYS, (scope) => {
      const text = copyOf(sourceOf(input));
      return this.#workers.run((service) => service.couldMatch(this.#definition, text), scope);
    });
  }

  /** The index of every pattern that matches anywhere, ascending. */
  matches(input: Input, at?: At): Promise<number[]> {
    return this.#ask("matches", input, at);
  }

  /** The leftmost match. */
  find<I extends Input>(input: I, at?: At): Promise<Match<ValueOf<I>> | null>;
  async find(input: Input, at?: At): Promise<unknown> {
    return (await this.#find(input, at, { kind: "matches", limit: 1 })).at(0) ?? null;
  }

  /** Every match. They do not overlap. */
  findAll<I extends Input>(input: I, at?: At): Promise<Match<ValueOf<I>>[]>;
  findAll(input: Input, at?: At): Promise<unknown> {
    return this.#find(input, at, { kind: "matches", limit: Infinity });
  }

  /** The last of `findAll`'s matches that ends at or before the offset `before`. */
  findPrevious<I extends Input>(
    input: I,
    before: number,
    options?: CancelOptions,
  ): Promise<Match<ValueOf<I>> | null>;
  findPrevious(input: Input, before: number, options: CancelOptions = {}): Promise<unknown> {
    return this.#within(options, CANCEL_KEYS, async (scope) => {
      const given = sourceOf(input);
      checkCount("before", before, given.length);
      const text = copyOf(given);
      const { bytes, words } = await this.#workers.run<Matches>(
        (service) => service.findPrevious(this.#definition, text, before),
        scope,
      );
      return words.length === 0 ? null : readMatch(typedAs(given, bytes ?? given), words, 0, 0);
    });
  }

  /** The leftmost match, with its groups. */
  captures<I extends Input>(input: I, at?: At): Promise<CapturesOf<I, Pattern> | null>;
  async captures(input: Input, at?: At): Promise<unknown> {
    return (await this.#find(input, at, { kind: "captures", limit: 1 })).at(0) ?? null;
  }

  /** Every match, with its groups. */
  capturesAll<I extends Input>(input: I, at?: At): Promise<CapturesOf<I, Pattern>[]>;
  capturesAll(input: Input, at?: At): Promise<unknown> {
    return this.#find(input, at, { kind: "captures", limit: Infinity });
  }

  /** Every pattern's own matches, as if it were searched alone: by start, then by pattern. */
  findEach<I extends Input>(input: I, at?: At): Promise<Match<ValueOf<I>>[]>;
  findEach(input: Input, at?: At): Promise<unknown> {
    return this.#find(input, at, { kind: "matches", limit: Infinity, ofEach: true });
  }

  /** The same, with their groups. */
  capturesEach<I extends Input>(input: I, at?: At): Promise<CapturesOf<I, Pattern>[]>;
  capturesEach(input: Input, at?: At): Promise<unknown> {
    return this.#find(input, at, { kind: "captures", limit: Infinity, ofEach: true });
  }

  /** Replaces the first match by a template. */
  replace<I extends Input>(
    input: I,
    template: string | ValueOf<I>,
    options?: Replacing,
  ): Promise<ValueOf<I>>;
  replace(input: Input, template: unknown, options: Replacing = {}): Promise<unknown> {
    return this.#within(options, REPLACE_KEYS, (scope) => {
      checkReplacesFirst(this.#definition);
      return this.#replace(input, template, options, 1, scope);
    });
  }

  /** Replaces every match by a template, or the first `limit` of them. */
  replaceAll<I extends Input>(
    input: I,
    template: string | ValueOf<I>,
    options?: Replacing & Limit,
  ): Promise<ValueOf<I>>;
  replaceAll(input: Input, template: unknown, options: Replacing & Limit = {}): Promise<unknown> {
    return this.#within(options, [...REPLACE_KEYS, "limit"], (scope) => {
      const limit = limitOf({ limit: options.limit });
      return this.#replace(input, template, options, limit, scope);
    });
  }

  /** The text between the matches, in at most `limit` pieces. The last holds the rest. */
  split<I extends Input>(input: I, options?: Limit): Promise<ValueOf<I>[]>;
  split(input: Input, options: Limit = {}): Promise<unknown> {
    return this.#within(options, LIMIT_KEYS, async (scope) => {
      const [given, limit] = [sourceOf(input), limitOf({ limit: options.limit })];
      const wanted: Wanted = { kind: "pieces", limit: limit - 1 };
      const { source, words } = await this.#records(given, {}, wanted, scope);
      let from = 0;
      const pieces = await read(words, false, scope, (at) => {
        const piece = slice(source, from, words[at]);
        from = words[at + 1];
        return piece;
      });
      if (limit > 0) pieces.push(slice(source, from, source.length));
      return pieces;
    });
  }

  /** The indices of the items that have a match. */
  filter(items: readonly string[], options: CancelOptions = {}): Promise<Uint32Array> {
    return this.#within(options, CANCEL_KEYS, (scope) => {
      const sent = checkStrings("items", items).slice();
      return this.#workers.run((service) => service.filter(this.#definition, sent), scope);
    });
  }

  #ask<Method extends keyof PlainResults>(method: Method, input: Input, at: At = {}) {
    return this.#within(at, AT_KEYS, (scope) => {
      const [text, bounds] = [copyOf(sourceOf(input)), boundsOf(at)];
      return this.#workers.run(
        (service) => service.ask(this.#definition, method, text, bounds),
        scope,
      );
    }) as Promise<PlainResults[Method]>;
  }

  #find(input: Input, at: At = {}, wanted: Wanted): Promise<Match[]> {
    return this.#within(at, AT_KEYS, async (scope) => {
      const hasGroups = wanted.kind === "captures";
      const found = await this.#records(sourceOf(input), boundsOf(at), wanted, scope);
      const { source, words } = found;
      return read(words, hasGroups, scope, (at) =>
        hasGroups ? capturesAt(found, source, words, at, 0) : readMatch(source, words, at, 0),
      );
    });
  }

  async #replace(input: Input, template: unknown, how: Replacing, limit: number, scope: Scope) {
    const options = { ...boundsOf(how), preserveCase: preservesCase(how), limit };
    const given = typeof template === "string" ? template : asBytes(template);
    if (given === undefined) throw wrongType("in a worker, a replacement", "a template", template);
    const source = sourceOf(input);
    const [text, sent] = [copyOf(source), copyOf(given)];
    const result = await this.#workers.run<Source>(
      (service) => service.replace(this.#definition, text, sent, options),
      scope,
    );
    return typedAs(source, result);
  }

  async #records(given: Source, at: SearchOptions, wanted: Wanted, scope: Scope) {
    const text = copyOf(given);
    const found = await this.#workers.run<Matches>(
      (service) => service.find(this.#definition, text, at, wanted),
      scope,
    );
    return { ...found, source: typedAs(given, found.bytes ?? given) };
  }

  #within<Result>(
    options: CancelOptions,
    keys: readonly string[],
    work: (scope: Scope) => Promise<Result>,
  ): Promise<Result> {
    return inScope(options, keys, this.#workers, work);
  }
}

/** A view would take all of its buffer along. A copy of its own can be handed over. */
function copyOf(source: Source): Source {
  if (typeof source === "string") return source;
  const copy = new Uint8Array(source);
  return transfer(copy, [copy.buffer]);
}

/** A `Buffer` arrives from a worker as a plain `Uint8Array`. */
function typedAs(input: Source, result: Source): Source {
  return typeof input === "string" ? result : viewAs(typeOf(input), result as Uint8Array);
}

/** The worker checks them against the input, but they must be fit to send. */
function boundsOf({ start, end, anchored }: SearchOptions): SearchOptions {
  if (start !== undefined) checkCount("start", start);
  if (end !== undefined) checkCount("end", end);
  if (anchored !== undefined) checkBoolean("anchored", anchored);
  return { start, end, anchored };
}

/** A result for each record, with pauses, since millions would hold up the thread. */
async function read<Result>(
  words: Int32Array,
  hasGroups: boolean,
  scope: Scope,
  resultAt: (at: number) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  for (
    let at = 0;
    at < words.length;
    at += hasGroups ? captureWords(words, at) : MatchRecord.Words
  ) {
    if (results.push(resultAt(at)) % RESULTS_AT_ONCE === 0 && scope.isPauseDue())
      await scope.pause();
  }
  return results;
}
