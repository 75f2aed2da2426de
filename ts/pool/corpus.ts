/** Sources that stay in the workers, so that a search of them sends only its pattern. */

import { checkCount, checkKeys } from "../core/check.js";
import { Releasable } from "../core/disposable.js";
import { keepFromProxies } from "../core/proxies.js";
import { CANCEL_KEYS, Scope, type CancelOptions } from "../lines/cancel.js";
import { chunksOf, isBlob } from "../lines/chunks.js";
import { whenDropped } from "../lines/dropped.js";
import type { Workers } from "../parallel/workers.js";
import type { LinePatterns } from "../lines/query-definition.js";
import { checkRange, inScope } from "./calls.js";
import { GrowingSource } from "./growing.js";
import type { Origin } from "./parts.js";
import type { Service } from "./protocol.js";
import { readLines } from "./read-lines.js";
import { select, SELECT_KEYS } from "./selection.js";
import { Shards, type PieceAt, type Shard } from "./shards.js";
import {
  isIterable,
  MAX_WHOLE_BYTES,
  OpenSource,
  openSources,
  type OpenSources,
} from "./sources.js";
import { storeAll } from "./store.js";
import type { Content, LinesOptions, Selection, SelectOptions, Source, Sources } from "./types.js";

const LINES_KEYS = ["encoding", "lineTerminator", ...CANCEL_KEYS];

/** The appends to one source. */
interface Growth {
  /** It ends when the source is removed. */
  readonly lifetime: Scope;
  /** They take turns. */
  lastAppend: Promise<unknown>;
  source?: GrowingSource;
}

/** @internal The shards of a value that is a `Corpus`. It throws unless these workers can search them. */
export let shardsOf: (value: unknown, workers: Workers<Service>) => readonly Shard[] | undefined;

/** What `SearchPool.load` gives. Its sources have ids from 0, and no id is used twice. */
export class Corpus extends Releasable {
  readonly #workers: Workers<Service>;
  readonly #shards: Shards;
  #nextId = 0;
  /** Additions take turns, which keeps ids in the order of the calls. */
  #lastAddition: Promise<unknown> = Promise.resolve();
  readonly #growths = new Map<number, Growth>();
  /** The sources that have grown since the shards were last asked for. */
  readonly #grown = new Map<number, GrowingSource>();

  static {
    keepFromProxies(this.prototype, "Corpus");
    shardsOf = (value, workers) => {
      if (typeof value !== "object" || value === null || !(#shards in value)) return undefined;
      if (workers !== value.#workers) throw new TypeError("the corpus belongs to another pool");
      return value.#snapshot();
    };
  }

  /** @internal */
  constructor(workers: Workers<Service>) {
    super();
    this.#workers = workers;
    this.#shards = new Shards(workers);
    whenDropped(this, this.#shards.dispose.bind(this.#shards));
  }

  /** Which lines match, and how many, with none of their text. */
  select(patterns: LinePatterns, options: SelectOptions = {}): Promise<Selection> {
    const workers = this.#workers;
    return inScope(options, SELECT_KEYS, workers, (scope) =>
      select(this.#snapshot(), patterns, options, { workers, scope }),
    );
  }

  /** The lines of a source from one number up to another, which is left out. They count from 1, and have no terminators. */
  lines(id: number, from: number, to: number, options: LinesOptions = {}): Promise<string[]> {
    const workers = this.#workers;
    return inScope(options, LINES_KEYS, workers, (scope) => {
      const { pieces } = locate(this.#snapshot(), id);
      checkRange(from, to, 1);
      return readLines(pieces, from - 1, to - 1, options, { workers, scope });
    });
  }

  /** Resolves to the ids once the workers hold the sources. If it rejects, none of them is added. */
  add(sources: Sources, options?: CancelOptions): Promise<number[]>;
  add(source: Source, options?: CancelOptions): Promise<number>;
  async add(given: Sources | Source, options: CancelOptions = {}): Promise<number[] | number> {
    const ids = await this.#change(options, (scope) => {
      const sources = openSources(isIterable(given) ? given : [given], scope);
      return () => {
        const added = this.#lastAddition.then(() => this.#add(sources, scope));
        this.#lastAddition = added.catch(() => undefined);
        return added;
      };
    });
    return isIterable(given) ? ids : ids[0];
  }

  /**
   * Adds to the end of a source, which may be in the middle of a line or of a character. Each chunk of
   * a stream counts as soon as it arrives.
   */
  append(id: number, content: Content, options: CancelOptions = {}): Promise<void> {
    return this.#change(options, (scope) => {
      const source = new OpenSource({ name: "", content }, scope);
      return () => {
        const growth = this.#growthOf(id);
        scope.onEnd(growth.lifetime.onEnd((reason) => scope.end(reason)));
        const appended = growth.lastAppend.then(() => this.#append(id, growth, source));
        growth.lastAppend = appended.catch(() => undefined);
        return appended;
      };
    });
  }

  /** Whether any of the sources was there. Searches made before still see them. */
  remove(ids: number | Iterable<number>): boolean {
    const all: Iterable<unknown> = typeof ids === "object" && isIterable(ids) ? ids : [ids];
    const removed = new Set(Array.from(all, (id) => checkCount("id", id)));
    for (const id of removed) this.#endGrowth(id, noSuchSource);
    return this.#shards.remove(removed);
  }

  /** Gives its memory back early. It cannot be used afterwards. */
  dispose(): void {
    for (const id of this.#growths.keys()) this.#endGrowth(id, disposed);
    this.#shards.dispose();
  }

  /** Later changes leave it alone. */
  #snapshot(): readonly Shard[] {
    this.#checkNotDisposed();
    if (this.#grown.size > 0)
      this.#shards.grow(new Map(Array.from(this.#grown, ([id, source]) => [id, source.parts()])));
    this.#grown.clear();
    return this.#shards.all;
  }

  /** `open` comes first, so that its streams are closed if any other argument is bad. */
  async #change<Result>(
    options: CancelOptions,
    open: (scope: Scope) => () => Promise<Result>,
  ): Promise<Result> {
    const scope = new Scope({}, this.#workers.lifetime);
    try {
      const change = open(scope);
      checkKeys(options, CANCEL_KEYS);
      scope.obey(options);
      this.#checkNotDisposed();
      return await scope.race(change());
    } finally {
      scope.end();
    }
  }

  async #add(sources: OpenSources, scope: Scope): Promise<number[]> {
    const ids: number[] = [];
    const parts = await storeAll(sources, scope, () => {
      ids.push(this.#nextId);
      return this.#nextId++;
    });
    this.#checkNotDisposed();
    const keep = scope.onEnd(() => this.remove(ids));
    await this.#shards.add(parts, scope);
    keep();
    return ids;
  }

  #growthOf(id: number): Growth {
    const known = this.#growths.get(id);
    if (known !== undefined) return known;
    locate(this.#shards.all, id);
    const growth = { lifetime: new Scope(), lastAppend: Promise.resolve() };
    this.#growths.set(id, growth);
    return growth;
  }

  async #append(id: number, growth: Growth, { content, reading }: OpenSource): Promise<void> {
    if (growth.source === undefined) {
      const { origin, pieces } = locate(this.#shards.all, id);
      const call = { workers: this.#workers, scope: reading };
      growth.source = await GrowingSource.of(origin, pieces, call);
    }
    let { source } = growth;
    const isLive = typeof content === "object" && "chunks" in content && isNaN(content.length);
    const commit = () => {
      if (reading.isOver) throw reading.reason;
      this.#grown.set(id, (growth.source = source));
    };
    for await (const chunk of inSteps(content, reading)) {
      source = source.plus(chunk);
      if (isLive) commit();
      if (reading.isPauseDue()) await reading.pause();
    }
    commit();
  }

  /** Appends that are under way reject, and their streams are cancelled. */
  #endGrowth(id: number, reason: (id: number) => Error): void {
    this.#growths.get(id)?.lifetime.end(reason(id));
    this.#growths.delete(id);
    this.#grown.delete(id);
  }

  #checkNotDisposed(): void {
    if (this.#shards.isDisposed) throw disposed();
  }
}

/** Throws if there is no such source, or it could not be read. */
function locate(shards: readonly Shard[], id: number): { origin: Origin; pieces: PieceAt[] } {
  checkCount("id", id);
  const pieces: PieceAt[] = [];
  for (const shard of shards) {
    let index = 0;
    for (const part of shard.parts) {
      if (part.origin.sourceId === id) {
        if (part.piece === undefined) throw part.error;
        pieces.push({ shard, index });
        if (part.isLast) return { origin: part.origin, pieces };
      }
      if (part.piece !== undefined) index++;
    }
  }
  throw noSuchSource(id);
}

function disposed(): Error {
  return new Error("the corpus has been disposed");
}

function noSuchSource(id: number): RangeError {
  return new RangeError(`the corpus has no source with the id ${id}`);
}

/** Much text at once would hold up the thread. */
function inSteps(
  content: OpenSource["content"],
  reading: Scope,
): Iterable<string | Uint8Array> | AsyncIterable<Uint8Array> {
  if (isBlob(content)) return chunksOf(content, reading);
  if (typeof content !== "string") return "chunks" in content ? content.chunks : [content];
  return Array.from({ length: Math.ceil(content.length / MAX_WHOLE_BYTES) }, (_, step) =>
    content.slice(step * MAX_WHOLE_BYTES, (step + 1) * MAX_WHOLE_BYTES),
  );
}
