/** Sources that stay in the workers, so that a search of them sends only its pattern. */

import { checkCount, checkKeys } from "../core/check.js";
import { Releasable } from "../core/disposable.js";
import { CANCEL_KEYS, Scope, type CancelOptions } from "../lines/cancel.js";
import { isBlob } from "../lines/chunks.js";
import { encodeInSteps, withoutMark } from "../lines/utf8.js";
import { unshared, typeOf } from "../core/bytes.js";
import { whenDropped } from "../lines/dropped.js";
import { sendableBlob } from "../parallel/endpoint.js";
import { asError } from "../parallel/errors.js";
import type { BlobRange, Service } from "./protocol.js";
import { disposed, Shards } from "./shards.js";
import { rangesOf, type Origin, type Part } from "./parts.js";
import { isIterable, openSources, type OpenSource } from "./sources.js";
import type { Source, Sources } from "./types.js";
import type { Workers } from "../parallel/workers.js";

/** @internal The shards of a value that is a `Corpus`. */
export let shardsOf: (value: unknown) => Shards | undefined;

/** What `SearchPool.load` gives. Its sources have ids from 0, and no id is used twice. */
export class Corpus extends Releasable {
  readonly #workers: Workers<Service>;
  readonly #shards: Shards;
  #nextId = 0;
  /** Additions take turns, which keeps ids in the order of the calls. */
  #lastAddition: Promise<unknown> = Promise.resolve();

  static {
    shardsOf = (value) =>
      typeof value === "object" && value !== null && #shards in value ? value.#shards : undefined;
  }

  /** @internal */
  constructor(workers: Workers<Service>) {
    super();
    this.#workers = workers;
    this.#shards = new Shards(workers);
    whenDropped(this, this.#shards.dispose.bind(this.#shards));
  }

  /** Resolves to the ids once the workers hold the sources. If it rejects, none of them is added. */
  add(sources: Sources, options?: CancelOptions): Promise<number[]>;
  add(source: Source, options?: CancelOptions): Promise<number>;
  async add(given: Sources | Source, options: CancelOptions = {}): Promise<number[] | number> {
    const scope = new Scope({}, this.#workers.lifetime);
    try {
      const sources = openSources(isIterable(given) ? given : [given], scope);
      checkKeys(options, CANCEL_KEYS);
      scope.obey(options);
      if (this.#shards.isDisposed) throw disposed();
      const added = this.#lastAddition.then(() => this.#add(sources, scope));
      this.#lastAddition = added.catch(() => undefined);
      const ids = await scope.race(added);
      return isIterable(given) ? ids : ids[0];
    } finally {
      scope.end();
    }
  }

  /** Whether any of the sources was there. Searches made before still see them. */
  remove(ids: number | Iterable<number>): boolean {
    const all: Iterable<unknown> = typeof ids === "object" && isIterable(ids) ? ids : [ids];
    return this.#shards.remove(new Set(Array.from(all, (id) => checkCount("id", id))));
  }

  /** Gives its memory back early. It cannot be used afterwards. */
  dispose(): void {
    this.#shards.dispose();
  }

  async #add(sources: AsyncIterable<OpenSource>, scope: Scope): Promise<number[]> {
    const [ids, parts] = [new Array<number>(), new Array<Part<BlobRange>>()];
    for await (const source of sources) {
      ids.push(this.#nextId);
      for (const part of await storedParts(source, this.#nextId++)) parts.push(part);
    }
    if (this.#shards.isDisposed) throw disposed();
    const forget = scope.onEnd(() => this.#shards.remove(new Set(ids)));
    try {
      await this.#shards.append(parts, scope);
    } catch (error) {
      this.#shards.remove(new Set(ids));
      throw error;
    } finally {
      forget();
    }
    return ids;
  }
}

/** A source that cannot be read keeps its place, and every search reports its error. */
async function storedParts(source: OpenSource, sourceId: number): Promise<Part<BlobRange>[]> {
  const { name, content, reading } = source;
  const origin: Origin = { name, sourceId, type: typeof content === "string" ? "string" : "bytes" };
  try {
    const ranges = rangesOf(await blobOf(source, origin), origin.type === "string");
    return Array.from(ranges, ([piece, isLast]) => ({ origin, piece, isLast }));
  } catch (error) {
    if (reading.isOver) throw error;
    return [{ origin, error: asError(error), isLast: true }];
  } finally {
    reading.end();
  }
}

/** Making one blob of much data at once would hold up the thread. */
async function blobOf({ content, reading }: OpenSource, origin: Origin): Promise<Blob> {
  if (isBlob(content)) return content;
  const blobs: Blob[] = [];
  const isString = typeof content === "string";
  const chunks = isString
    ? encodeInSteps(withoutMark(content))
    : "chunks" in content
      ? content.chunks
      : [content];
  for await (const chunk of chunks) {
    if (!isString) origin.type = typeOf(chunk);
    blobs.push(sendableBlob([unshared(chunk)]));
    if (reading.isPauseDue()) await reading.pause();
  }
  return blobs.length === 1 ? blobs[0] : sendableBlob(blobs);
}
