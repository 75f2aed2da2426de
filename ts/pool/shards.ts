/**
 * Spreads a corpus over the workers, a task's worth at a time. This side keeps the blobs, and sends
 * a shard again whenever its worker has been replaced.
 */

import type { Remote } from "comlink";
import type { Scope } from "../search/cancel.js";
import type { Query } from "../search/matcher.js";
import { MIN_PARALLEL_BYTES, TASK_BYTES, type BlobRange, type Service } from "./protocol.js";
import { weightOf, type Part } from "./parts.js";
import { taskOf, tasksAhead, type Task } from "./tasks.js";
import type { Workers } from "./workers.js";

/** Its parts never change, so a search that is under way sees the corpus as it was. */
interface Shard {
  readonly id: number;
  readonly parts: readonly Part<BlobRange>[];
  readonly bytes: number;
  readonly seat: number;
  /** The worker that it was last sent to. */
  holder: object | undefined;
  isDropped: boolean;
}

let lastId = 0;

export class Shards {
  isDisposed = false;
  readonly #workers: Workers<Service>;
  #all: readonly Shard[] = [];

  constructor(workers: Workers<Service>) {
    this.#workers = workers;
  }

  /** Resolves once the workers hold the parts. */
  async append(parts: readonly Part<BlobRange>[], scope: Scope): Promise<void> {
    if (parts.length === 0) return;
    const open = this.#toMergeWith(weightOfAll(parts));
    const kept = this.#all.slice(0, this.#all.length - open.length);
    const loads = new Map<number, number>();
    for (const { seat, bytes } of kept) loads.set(seat, (loads.get(seat) ?? 0) + bytes);
    const added = Array.from(
      grouped([...open.flatMap(({ parts }) => parts), ...parts]),
      (group) => {
        const shared = weightOfAll(group) < MIN_PARALLEL_BYTES ? kept.at(-1)?.seat : undefined;
        const shard = shardOf(group, shared ?? this.#leastLoaded(loads));
        loads.set(shard.seat, (loads.get(shard.seat) ?? 0) + shard.bytes);
        return shard;
      },
    );
    this.#all = [...kept, ...added];
    this.#drop(open);
    await Promise.all(
      added.map((shard) =>
        this.#workers.run((service, worker) => send(shard, service, worker), scope, shard.seat),
      ),
    );
  }

  /** Returns whether any of the sources was there. */
  remove(ids: ReadonlySet<number>): boolean {
    const stays = ({ origin }: Part) => !ids.has(origin.sourceId);
    const changed = new Set(this.#all.filter(({ parts }) => !parts.every(stays)));
    this.#all = this.#all
      .map((shard) => (changed.has(shard) ? shardOf(shard.parts.filter(stays), shard.seat) : shard))
      .filter(({ parts }) => parts.length > 0);
    this.#drop([...changed]);
    return changed.size > 0;
  }

  dispose(): void {
    this.isDisposed = true;
    this.#drop(this.#all);
    this.#all = [];
  }

  /** Throws unless these workers can search it. Later changes leave what it returns alone. */
  viewFor(workers: Workers<Service>): readonly Shard[] {
    if (workers !== this.#workers) throw new TypeError("the corpus belongs to another pool");
    if (this.isDisposed) throw disposed();
    return this.#all;
  }

  /**
   * The small shards at the end that new parts should join. Merging sends a shard again, so it must
   * grow by half, or adding sources one by one would take quadratic time.
   */
  #toMergeWith(bytes: number): Shard[] {
    let from = this.#all.length;
    while (from > 0 && this.#all[from - 1].bytes < Math.min(TASK_BYTES, 2 * bytes))
      bytes += this.#all[--from].bytes;
    return this.#all.slice(from);
  }

  #leastLoaded(loads: ReadonlyMap<number, number>): number {
    if (loads.size < this.#workers.size) {
      for (let seat = 0; ; seat++) if (!loads.has(seat)) return seat;
    }
    return [...loads].reduce((least, next) => (next[1] < least[1] ? next : least))[0];
  }

  #drop(shards: readonly Shard[]): void {
    for (const shard of shards) shard.isDropped = true;
    const held = shards.filter(({ seat, holder }) => this.#workers.isSeated(seat, holder));
    for (const seat of new Set(held.map(({ seat }) => seat))) {
      const ids = held.filter((shard) => shard.seat === seat).map(({ id }) => id);
      // If the worker dies first, its memory is given back all the same.
      this.#workers.run((service) => service.release(ids), undefined, seat).catch(() => undefined);
    }
  }
}

/** A task for each shard, in order. None starts until the first is asked for. */
export function* searchShards(
  shards: readonly Shard[],
  query: Query,
  workers: Workers<Service>,
  scope: Scope,
): Generator<Task> {
  const running: Task[] = [];
  for (const shard of shards) {
    const work = async (service: Remote<Service>, worker: object) => {
      const isHeld = await send(shard, service, worker);
      return isHeld ? service.searchHeld(query, shard.id) : service.search(query, rangesIn(shard));
    };
    running.push(taskOf(shard.parts, workers.run(work, scope, shard.seat)));
    if (running.length >= tasksAhead(workers)) yield* running.splice(0, 1);
  }
  yield* running;
}

export function disposed(): Error {
  return new Error("the corpus has been disposed");
}

function weightOfAll(parts: readonly Part[]): number {
  return parts.reduce((sum, part) => sum + weightOf(part), 0);
}

function shardOf(parts: readonly Part<BlobRange>[], seat: number): Shard {
  const bytes = weightOfAll(parts);
  return { id: ++lastId, parts, bytes, seat, holder: undefined, isDropped: false };
}

function* grouped(parts: readonly Part<BlobRange>[]): Generator<Part<BlobRange>[]> {
  for (let from = 0, to = 0; from < parts.length; from = to) {
    for (let bytes = 0; to < parts.length && bytes < TASK_BYTES;) bytes += weightOf(parts[to++]);
    yield parts.slice(from, to);
  }
}

function rangesIn({ parts }: Shard): BlobRange[] {
  return parts.flatMap(({ piece }) => piece ?? []);
}

/** Returns whether the worker holds the shard, which it does unless that has been dropped. */
async function send(shard: Shard, service: Remote<Service>, worker: object): Promise<boolean> {
  if (shard.isDropped) return false;
  if (shard.holder === worker) return true;
  shard.holder = worker;
  try {
    await service.hold(shard.id, rangesIn(shard));
  } catch (error) {
    shard.holder = undefined;
    throw error;
  }
  return true;
}
