/** Searches on workers, off the calling thread. */

import { checkCount, checkKeys, wrongType } from "../core/check.js";
import { keepFromProxies } from "../core/proxies.js";
import type { LinePatterns } from "../lines/query-definition.js";
import type { Patterns } from "../regex/patterns.js";
import type { Options } from "../core/types.js";
import type { CancelOptions } from "../lines/cancel.js";
import { AsyncRegex } from "./async-regex.js";
import { Corpus } from "./corpus.js";
import { whenDropped } from "../lines/dropped.js";
import type { Service } from "./protocol.js";
import { search } from "./search.js";
import { isIterable } from "./sources.js";
import type { Spawner } from "../parallel/thread.js";
import type { PoolEvent, PoolOptions, PoolSearchOptions, Source, Sources } from "./types.js";
import { Workers } from "../parallel/workers.js";

/** Beyond this, searches wait for memory and for the thread that takes their results. */
const MAX_DEFAULT_SIZE = 8;

export interface Host {
  cores(): number;
  /** The ways to start `linrex/worker`, the best first. */
  readonly spawners: readonly Spawner[];
}

let host: Host;

/** Each entry says how its runtime starts workers. */
export function provideHost(own: Host): void {
  host = own;
}

let importWasm: (() => Promise<unknown>) | undefined;

/** An entry that leaves the Wasm in a chunk of its own says how to import that. */
export function provideWasmImport(own: () => Promise<unknown>): void {
  importWasm = own;
}

/** Workers start when they are first needed, and do not keep Node alive while they are idle. */
export class SearchPool {
  readonly #workers: Workers<Service>;

  static {
    keepFromProxies(this.prototype, "SearchPool");
  }

  constructor(options: PoolOptions = {}) {
    checkKeys(options, ["size", "createWorker"]);
    const { size = Math.min(MAX_DEFAULT_SIZE, host.cores()), createWorker } = options;
    if (checkCount("size", size, Number.MAX_SAFE_INTEGER) === 0)
      throw new RangeError("size must be 1 or more, not 0");
    if (createWorker !== undefined && typeof createWorker !== "function")
      throw wrongType("createWorker", "a function", createWorker);
    const spawners = createWorker ? [{ spawn: createWorker, isShared: true }] : host.spawners;
    this.#workers = new Workers(size, spawners, importWasm);
    // A regex, a corpus or a search may outlive the pool that made it, and each holds the workers.
    const { lifetime } = this.#workers;
    whenDropped(this.#workers, lifetime.end.bind(lifetime));
  }

  /** The patterns are compiled in the workers, so a bad one rejects each call. */
  regex<Pattern extends string>(pattern: Pattern, options?: Options): AsyncRegex<Pattern>;
  regex(patterns: Patterns, options?: Options): AsyncRegex;
  regex(patterns: Patterns, options?: Options): AsyncRegex {
    return new AsyncRegex(this.#workers, patterns, options);
  }

  /** The events of each source in turn, as `Searcher` gives them. Leaving the loop stops the search. */
  search(
    patterns: LinePatterns,
    sources: Sources | Corpus,
    options: PoolSearchOptions = {},
  ): AsyncIterableIterator<PoolEvent> {
    return search(this.#workers, patterns, sources, options);
  }

  /** Puts the sources in the workers, for many searches. */
  async load(sources: Sources | Source, options?: CancelOptions): Promise<Corpus> {
    if (typeof sources !== "object")
      throw wrongType("sources", "a source or an iterable of sources", sources);
    const corpus = new Corpus(this.#workers);
    await corpus.add(isIterable(sources) ? sources : [sources], options);
    return corpus;
  }

  /** Calls that are under way reject, and so do later ones. Resolves once the workers have ended. */
  close(): Promise<void> {
    this.#workers.close();
    return this.#workers.ended();
  }
}
