/** Turns the tasks of one search into its events, in the order of the sources. */

import { checkCount, checkKeys, wrongType } from "../regex/check.js";
import { CANCEL_KEYS, iterateInScope, Scope } from "../search/cancel.js";
import { queryOf, SEARCHER_KEYS, type LineRules, type Query } from "../search/matcher.js";
import { shardsOf, type Corpus } from "./corpus.js";
import { whenDropped } from "./dropped.js";
import type { Found, Service } from "./protocol.js";
import { searchShards } from "./shards.js";
import { partsOf, type Part } from "./sources.js";
import { skipPiece, Stitcher } from "./stitch.js";
import { searchParts, tasksOf, type Task } from "./tasks.js";
import type { PoolEvent, PoolSearchOptions, Progress, Sources } from "./types.js";
import type { Workers } from "./workers.js";

const KEYS = [...SEARCHER_KEYS, ...CANCEL_KEYS, "maxResults", "onProgress"];

export function search(
  workers: Workers<Service>,
  patterns: string | readonly string[],
  sources: Sources | Corpus,
  options: PoolSearchOptions,
): AsyncIterableIterator<PoolEvent> {
  let end: (() => void) | undefined;
  const events = iterateInScope(() => {
    checkKeys(options, KEYS);
    const { signal, timeout, maxResults = Infinity, onProgress, ...ofSearcher } = options;
    if (onProgress !== undefined && typeof onProgress !== "function")
      throw wrongType("onProgress", "a function", onProgress);
    const { rules, ...asked } = queryOf(patterns, ofSearcher);
    const merger = new Merger(rules, checkCount("maxResults", maxResults));
    // No piece need find more than the whole search may report.
    const query = { ...asked, rules: { ...rules, maxCount: Math.min(rules.maxCount, maxResults) } };
    const shards = shardsOf(sources)?.viewFor(workers);
    const scope = new Scope({ signal, timeout }, workers.life);
    end = scope.end.bind(scope);
    const tasks = shards
      ? searchShards(shards, query, workers, scope)
      : tasksOf(partsOf(sources as Sources, query, scope), query, workers, scope);
    return [scope, run(workers, query, tasks, merger, scope, onProgress)];
  });
  if (end !== undefined) whenDropped(events, end);
  return events;
}

async function* run(
  workers: Workers<Service>,
  query: Query,
  tasks: Iterable<Task> | AsyncIterable<Task>,
  merger: Merger,
  scope: Scope,
  onProgress: ((progress: Progress) => void) | undefined,
): AsyncGenerator<Iterable<PoolEvent>> {
  let hasCompiled = false;
  for await (const { parts, found } of tasks) {
    yield merger.eventsOf(parts, await found);
    hasCompiled = true;
    onProgress?.(merger.progress);
    if (merger.isDone) return;
  }
  // A bad pattern is an error even where there is nothing to search.
  if (!hasCompiled) await searchParts([], query, workers, scope).found;
}

class Merger {
  readonly #rules: LineRules;
  /** These leave out the source in hand. */
  #resultsLeft: number;
  #bytesSearched = 0;
  #sourcesSearched = 0;
  #source: Stitcher | undefined;

  constructor(rules: LineRules, maxResults: number) {
    this.#rules = rules;
    this.#resultsLeft = maxResults;
  }

  get isDone(): boolean {
    const source = this.#source;
    return source ? source.isDone && source.matches === this.#resultsLeft : this.#resultsLeft === 0;
  }

  get progress(): Progress {
    return {
      bytesSearched: this.#bytesSearched + (this.#source?.bytesSearched ?? 0),
      sourcesSearched: this.#sourcesSearched + (this.#source?.isDone ? 1 : 0),
    };
  }

  *eventsOf(parts: readonly Part[], found: Found): Generator<PoolEvent> {
    const place = { piece: 0, word: 0, byte: 0 };
    for (const part of parts) {
      if (this.isDone) return;
      const source = this.#turnTo(part);
      if (part.piece === undefined) {
        if (!source.isDone) yield source.fail(part.error);
      } else {
        if (!source.isDone) yield* source.eventsOf(found, place, part.isLast);
        skipPiece(found, place);
      }
    }
  }

  #turnTo({ origin }: Part): Stitcher {
    const last = this.#source;
    if (last?.origin === origin) return last;
    if (last !== undefined) {
      this.#resultsLeft -= last.matches;
      this.#bytesSearched += last.bytesSearched;
      this.#sourcesSearched++;
    }
    return (this.#source = new Stitcher(origin, this.#rules, this.#resultsLeft));
  }
}
