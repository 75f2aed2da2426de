/**
 * Spreads a corpus over the workers, a task's worth at a time. This side keeps the blobs, and sends
 * a shard again whenever its worker has been replaced.
 */

import type { Remote } from "comlink";
import { bytesOf } from "../parallel/packer.js";
import { Scheduler } from "../parallel/scheduler.js";
import type { Workers } from "../parallel/workers.js";
import type { Scope } from "../lines/cancel.js";
import { MIN_PARALLEL_BYTES, TASK_BYTES, type BlobRange } from "./protocol.js";
import type { Service, TaskResult } from "./protocol.js";
import { weightOf, type Part } from "./parts.js";
import { tasksAhead, type SearchCall, type Turns } from "./tasks.js";

/** Its parts never change, so a search that is under way sees the corpus as it was. */
interface Shard {
  readonly id: number;
  readonly parts: readonly Part<BlobRange>[];
  readonly bytes: number;
  /** Which of the workers keeps it. */
  readonly slot: number;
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
    for (const { slot, bytes } of kept) loads.set(slot, (loads.get(slot) ?? 0) + bytes);
    const added = Array.from(
      grouped([...open.flatMap(({ parts }) => parts), ...parts]),
      (group) => {
        const shared = weightOfAll(group) < MIN_PARALLEL_BYTES ? kept.at(-1)?.slot : undefined;
        const shard = shardOf(group, shared ?? this.#leastLoaded(loads));
        loads.set(shard.slot, (loads.get(shard.slot) ?? 0) + shard.bytes);
        return shard;
      },
    );
    this.#all = [...kept, ...added];
    this.#drop(open);
    await Promise.all(
      added.map((shard) =>
        this.#workers.run((service, worker) => send(shard, service, worker), scope, shard.slot),
      ),
    );
  }

  /** Returns whether any of the sources was there. */
  remove(ids: ReadonlySet<number>): boolean {
    const stays = ({ origin }: Part) => !ids.has(origin.sourceId);
    const changed = new Set(this.#all.filter(({ parts }) => !parts.every(stays)));
    this.#all = this.#all
      .map((shard) => (changed.has(shard) ? shardOf(shard.parts.filter(stays), shard.slot) : shard))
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
      for (let slot = 0; ; slot++) if (!loads.has(slot)) return slot;
    }
    return [...loads].reduce((least, next) => (next[1] < least[1] ? next : least))[0];
  }

  #drop(shards: readonly Shard[]): void {
    for (const shard of shards) shard.isDropped = true;
    const held = shards.filter(({ slot, holder }) => this.#workers.isInSlot(slot, holder));
    for (const slot of new Set(held.map(({ slot }) => slot))) {
      const ids = held.filter((shard) => shard.slot === slot).map(({ id }) => id);
      // If the worker dies first, its memory is given back all the same.
      this.#workers.run((service) => service.release(ids), undefined, slot).catch(() => undefined);
    }
  }
}

/** Each shard is a task. None starts until the first result is asked for. */
export function searchShards(shards: readonly Shard[], call: SearchCall): Turns {
  const [{ query, workers, scope }, rest] = [call, shards.values()];
  const searchOne = (shard: Shard) => async (service: Remote<Service>, worker: object) => {
    const isHeld = await send(shard, service, worker);
    return isHeld ? service.searchHeld(query, shard.id) : service.search(query, rangesIn(shard));
  };
  return new Scheduler<Shard, TaskResult>({
    nextTask: (_, pending) => (pending < tasksAhead(call) ? rest.next().value : undefined),
    runInWorker: (shard) => workers.run(searchOne(shard), scope, shard.slot),
    bytesOf,
  }).inOrder();
}

export function disposed(): Error {
  return new Error("the corpus has been disposed");
}

function weightOfAll(parts: readonly Part[]): number {
  return parts.reduce((sum, part) => sum + weightOf(part), 0);
}

function shardOf(parts: readonly Part<BlobRange>[], slot: number): Shard {
  const bytes = weightOfAll(parts);
  return { id: ++lastId, parts, bytes, slot, holder: undefined, isDropped: false };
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
