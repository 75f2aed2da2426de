/** Turns the tasks of one search into its events, in the order of the sources. */

import type { Workers } from "../parallel/workers.js";
import { checkCount, checkKeys } from "../core/check.js";
import { GroupFinder } from "../lines/group-finder.js";
import type { LinePatterns } from "../lines/query-definition.js";
import { CANCEL_KEYS, iterateInScope, Scope } from "../lines/cancel.js";
import { queryOf, SEARCHER_KEYS } from "../lines/query.js";
import { progressReporter } from "./calls.js";
import { shardsOf, type Corpus } from "./corpus.js";
import { partsOf, type Origin, type Part } from "./parts.js";
import type { TaskResult, Service } from "./protocol.js";
import { packQuery, timeLimitOf } from "./sent-query.js";
import { stillWanted } from "./shards.js";
import { openSources } from "./sources.js";
import { skipPiece, Stitcher } from "./stitch.js";
import { runTask, searchParts, searchShards, type SearchCall, type Turns } from "./tasks.js";
import type { PoolEvent, PoolSearchOptions, Progress, Sources } from "./types.js";

const KEYS = [...SEARCHER_KEYS, ...CANCEL_KEYS, "maxResults", "onProgress"];

export function search(
  workers: Workers<Service>,
  patterns: LinePatterns,
  sources: Sources | Corpus,
  options: PoolSearchOptions,
): AsyncIterableIterator<PoolEvent> {
  const scope = new Scope({}, workers.lifetime);
  const setUp = () => {
    // The sources come first, so that their streams are closed if any other argument is bad.
    const shards = shardsOf(sources, workers);
    const opened = shards ? undefined : openSources(sources as Sources, scope);
    checkKeys(options, KEYS);
    const { maxResults = Infinity } = options;
    const report = progressReporter(options, scope);
    const { rules, ...asked } = queryOf(patterns, options);
    const merger = new Merger(
      new GroupFinder({ ...asked, rules }),
      timeLimitOf(asked),
      checkCount("maxResults", maxResults),
    );
    // No piece need find more than the whole search may report.
    const query = { ...asked, rules: { ...rules, maxCount: Math.min(rules.maxCount, maxResults) } };
    scope.obey(options);
    const call = { query: packQuery(query), workers, scope };
    const turns = opened
      ? searchParts(partsOf(opened, query, scope), call)
      : searchShards(
          stillWanted(shards ?? [], () => merger.finished),
          call,
        );
    return run(call, turns, merger, report);
  };
  return iterateInScope(() => [scope, scope.setUp(setUp)]);
}

async function* run(
  call: SearchCall,
  turns: Turns,
  merger: Merger,
  report: (progress: Progress) => void,
): AsyncGenerator<Iterable<PoolEvent>> {
  let hasCompiled = false;
  for await (const { task, result, error } of turns) {
    if (result === undefined) throw error;
    yield merger.eventsOf(task.parts, result);
    hasCompiled = true;
    report(merger.progress);
    if (merger.isDone) return;
  }
  // A bad pattern is an error even where there is nothing to search.
  if (!hasCompiled) await runTask({ parts: [] }, call);
}

class Merger {
  readonly #finder: GroupFinder;
  readonly #timeLimit: number;
  /** These leave out the source in hand. */
  #resultsLeft: number;
  #bytesSearched = 0;
  #sourcesSearched = 0;
  #source: Stitcher | undefined;

  constructor(finder: GroupFinder, timeLimit: number, maxResults: number) {
    this.#timeLimit = timeLimit;
    this.#finder = finder;
    this.#resultsLeft = maxResults;
  }

  get isDone(): boolean {
    const source = this.#source;
    return source ? source.isDone && source.matches === this.#resultsLeft : this.#resultsLeft === 0;
  }

  /** The source in hand, if no more of it is wanted. */
  get finished(): Origin | undefined {
    return this.#source?.isDone ? this.#source.origin : undefined;
  }

  get progress(): Progress {
    return {
      bytesSearched: this.#bytesSearched + (this.#source?.bytesSearched ?? 0),
      sourcesSearched: this.#sourcesSearched + (this.#source?.isDone ? 1 : 0),
    };
  }

  *eventsOf(parts: readonly Part[], found: TaskResult): Generator<PoolEvent> {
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
    return (this.#source = new Stitcher(origin, this.#finder, this.#timeLimit, this.#resultsLeft));
  }
}
