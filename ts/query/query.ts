/** AND, OR and NOT over patterns, for line search and for short texts. */

import { Form, Goal, LineRecord } from "../abi/index.js";
import type { Source } from "../binding/encode.js";
import { Program } from "../binding/program.js";
import { concatenate } from "../core/bytes.js";
import { checkChoice, checkKeys, checkNoOptions, checkStrings } from "../core/check.js";
import { EngineDispatch } from "../core/engine-dispatch.js";
import { sourceOf } from "../core/haystack.js";
import { keepFromProxies } from "../core/proxies.js";
import { DEFAULT_RESULT_LIMITS, tooManyResults } from "../core/result-limit.js";
import type { Input, Options } from "../core/types.js";
import { groupsAt, nextRecord } from "../lines/batch.js";
import { allTerms, holds, mapTerms, type Formula } from "../lines/condition.js";
import { refuseConversion } from "../lines/conversion.js";
import { LineScanner } from "../lines/line-scanner.js";
import { QUERY_DEFINITION, type QueryDefinition } from "../lines/query-definition.js";
import { checkTakesStrings, compileLines, MAX_LINE_LIMIT, type LineRules } from "../lines/query.js";
import { encodeWtf8, TextIndices } from "../lines/utf8.js";
import { OPTION_KEYS, ownOptions, takesOnlyBytes } from "../regex/options.js";
import { checkLists, termsOfLists, termsOfTyped, type Lists, type QueryLists } from "./terms.js";

/** The options of the terms of a `Query`, and its scope. */
export interface QueryOptions extends Options {
  /** What must satisfy the query: each line by itself, which is the default, or the whole source. */
  scope?: "line" | "source" | undefined;
}

/** Strings are filtered about this many units at a time, as the lines of one text. */
const FILTERED_AT_ONCE = 64 << 10;
const EVERY_LINE = { kind: "all", parts: [] } as const;

/** Selects lines by several terms. It stands wherever line search takes patterns. */
export class Query {
  /** The typed text, or a copy of the lists. */
  readonly source: string | Lists;
  /** The options of its patterns, as they were given. */
  readonly options: Readonly<Options>;
  readonly scope: "line" | "source";
  readonly #compiled: ReturnType<typeof compileLines>;
  readonly #scanners = new Map<string, LineScanner>();
  readonly #lineEnd: string;
  readonly #terms: Formula<EngineDispatch> | undefined;

  static {
    keepFromProxies(this.prototype, "Query");
    refuseConversion(this.prototype, "a Query", "query.isMatch(text)");
    Object.defineProperty(this.prototype, QUERY_DEFINITION, { value: define });
  }

  constructor(query: string | QueryLists, options: QueryOptions = {}) {
    checkKeys(options, [...OPTION_KEYS, "scope"]);
    const { scope = "line" } = options;
    this.source = typeof query === "string" ? query : Object.freeze(checkLists(query));
    this.options = Object.freeze(ownOptions(options));
    this.scope = checkChoice("scope", scope, ["line", "source"]);
    this.#compiled = compileLines(this, { lineLimit: MAX_LINE_LIMIT });
    this.#lineEnd = String.fromCharCode(this.#compiled.rules.terminator);
    this.#terms = termsForStrings(this.#compiled.rules);
  }

  /** Whether some line satisfies it, or under `scope: "source"` the input as a whole. */
  isMatch(input: Input): boolean;
  isMatch(input: Input, options?: unknown): boolean {
    checkNoOptions("isMatch", options);
    // Fast path: each term takes a short search, as a `Regex` would, and no block of lines is made.
    if (typeof input === "string" && this.#terms !== undefined && this.#isOneLine(input))
      return holds(this.#terms, (term) => term.first(input, undefined, Goal.Exists).count > 0);
    const { condition } = this.#compiled.rules;
    const rules = () => ({
      maxCount: 1,
      condition: condition?.ofSource ? { ...condition, ofLine: EVERY_LINE } : condition,
    });
    return this.#scan(sourceOf(input), "count", rules, (scanner) => {
      while (!scanner.isDone) scanner.next();
      return scanner.matchedLines > 0;
    });
  }

  /** The matches of the wanted terms in the selected lines: start, end, start, end, … */
  spans(input: Input): Uint32Array;
  spans(input: Input, options?: unknown): Uint32Array {
    checkNoOptions("spans", options);
    const source = sourceOf(input);
    const limit = this.options.resultLimit ?? DEFAULT_RESULT_LIMITS.spans;
    return this.#scan(
      source,
      "spans",
      () => ({}),
      (scanner, bytes) => {
        const spans = spansOf(scanner, limit);
        if (typeof source !== "string" || bytes.length === source.length) return spans;
        const indices = new TextIndices(bytes, true);
        return spans.map((offset) => indices.of(offset, false));
      },
    );
  }

  /** The indices of the strings for which `isMatch` holds. Far quicker than that on each. */
  filter(items: readonly string[]): Uint32Array;
  filter(items: readonly string[], options?: unknown): Uint32Array {
    checkNoOptions("filter", options);
    checkTakesStrings(this.#compiled);
    const isKept = new Uint8Array(checkStrings("items", items).length);
    for (let from = 0, to = 0; from < items.length; from = to) {
      for (let units = 0; to < items.length && units < FILTERED_AT_ONCE;)
        units += items[to++].length + 1;
      this.#mark(items.slice(from, to), isKept.subarray(from, to));
    }
    const kept = new Uint32Array(items.length);
    let count = 0;
    for (let index = 0; index < items.length; index++) if (isKept[index]) kept[count++] = index;
    return kept.slice(0, count);
  }

  /** Whether it would be searched whole, were a terminator put after it. */
  #isOneLine(text: string): boolean {
    return !text.includes(this.#lineEnd) && !(this.options.crlf === true && text.endsWith("\r"));
  }

  /** Searches the items as the lines of one text. One that is no single line is searched alone. */
  #mark(items: string[], isKept: Uint8Array): void {
    const [{ condition }, lineEnd] = [this.#compiled.rules, this.#lineEnd];
    const alone = new Map<number, boolean>();
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (this.#isOneLine(item)) continue;
      alone.set(index, this.isMatch(item));
      items[index] = "";
    }
    const rules = () => ({
      condition: condition?.ofSource ? { ofLine: condition.ofSource } : condition,
    });
    this.#scan(items.join(lineEnd) + lineEnd, "lines", rules, (scanner) => {
      for (let batch; (batch = scanner.next());) {
        for (let at = 0; at < batch.length; at += LineRecord.Words)
          isKept[batch.firstLine - 1 + batch.words[at + LineRecord.Index]] = 1;
      }
    });
    for (const [index, isMatch] of alone) isKept[index] = Number(isMatch);
  }

  /** There is one scanner for each kind of report, which `rules` completes. An empty input is one empty line. */
  #scan<Result>(
    source: Source,
    report: LineRules["report"],
    rules: () => Partial<LineRules>,
    read: (scanner: LineScanner, bytes: Uint8Array) => Result,
  ): Result {
    const [compiled, isString] = [this.#compiled, typeof source === "string"];
    if (isString) checkTakesStrings(compiled);
    const scanner =
      this.#scanners.get(report) ??
      new LineScanner(compiled.program, {
        ...compiled.rules,
        binary: "ignore",
        report,
        ...rules(),
      });
    this.#scanners.set(report, scanner);
    const bytes = typeof source === "string" ? encodeWtf8(source) : source;
    scanner.reset(bytes.length > 0 ? bytes : Uint8Array.of(compiled.rules.terminator), isString);
    try {
      return read(scanner, bytes);
    } finally {
      // It lets go of the input.
      scanner.reset();
    }
  }
}

/** It reads only public properties, so it works through a proxy. */
function define(this: Query, ofSearch: Options): QueryDefinition {
  const { source, scope } = this;
  const options = { ...ownOptions(ofSearch), ...this.options };
  for (const key of OPTION_KEYS) {
    if (ofSearch[key] === undefined || ofSearch[key] === options[key]) continue;
    const [given, own] = [ofSearch, options].map((it) => `${key}: ${JSON.stringify(it[key])}`);
    throw new TypeError(`the option ${given} contradicts the query, which brings ${own}`);
  }
  const formula =
    typeof source === "string" ? termsOfTyped(source, options) : termsOfLists(source, options);
  return { formula, scope, options };
}

/** Nothing if a term takes only bytes, or would see half a surrogate pair where line search sees it whole. */
function termsForStrings({ condition }: LineRules): Formula<EngineDispatch> | undefined {
  const terms = mapTerms(
    condition?.ofSource ?? condition?.ofLine ?? EVERY_LINE,
    ({ patterns, settings }) =>
      new EngineDispatch(Program.of(patterns, settings), !takesOnlyBytes(settings)),
  );
  const suits = ({ takesStrings, program }: EngineDispatch) =>
    takesStrings && program.stringForm === Form.String;
  return allTerms(terms).every(suits) ? terms : undefined;
}

/** As byte offsets in the source. */
function spansOf(scanner: LineScanner, limit: number): Uint32Array {
  const parts: Uint32Array[] = [];
  for (let batch, total = 0; (batch = scanner.next());) {
    const { words, length, firstOffset } = batch;
    const spans = new Uint32Array(length);
    let filled = 0;
    for (let at = 0; at < length; at = nextRecord(words, at)) {
      for (let word = at + LineRecord.Words; word < groupsAt(words, at); word++)
        spans[filled++] = firstOffset + words[at + LineRecord.Start] + words[word];
    }
    if ((total += filled / 2) > limit) throw tooManyResults(limit);
    parts.push(spans.subarray(0, filled));
  }
  return concatenate(parts, Uint32Array);
}
