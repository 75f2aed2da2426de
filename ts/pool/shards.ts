/**
 * Spreads a corpus over the workers, a task's worth at a time. This side keeps the sources, and sends
 * a shard again whenever its worker has been replaced.
 */

import { transfer, type Remote } from "comlink";
import { concatenate } from "../core/bytes.js";
import type { Workers } from "../parallel/workers.js";
import type { Scope } from "../lines/cancel.js";
import { AFTER_BYTES, HALF_BYTES, MIN_PARALLEL_BYTES, TASK_BYTES } from "./protocol.js";
import type { BlobRange, Held, Piece, Pieces, Service, StoredPiece } from "./protocol.js";
import { weightOf, type Origin, type Part } from "./parts.js";
import type { Call } from "./calls.js";

export type StoredPart = Part<StoredPiece>;

/** It never changes, so a search that is under way sees the corpus as it was. */
export interface Shard {
  readonly parts: readonly StoredPart[];
  /** Those of the parts that have one. */
  readonly pieces: readonly StoredPiece[];
  readonly bytes: number;
  readonly holding: Holding;
}

/** A piece, by its shard and its index there. */
export interface PieceAt {
  readonly shard: Shard;
  readonly index: number;
}

/** A shard's bytes in a worker. They still serve when a source has grown beyond them. */
interface Holding {
  readonly id: number;
  readonly pieces: readonly StoredPiece[];
  /** Which of the workers keeps them. */
  readonly slot: number;
  /** The worker that they were last sent to. */
  holder: object | undefined;
  isDropped: boolean;
}

export type ShardWork<Result> = (service: Remote<Service>, pieces: Pieces) => Promise<Result>;

let lastId = 0;

export class Shards {
  isDisposed = false;
  all: readonly Shard[] = [];
  readonly #workers: Workers<Service>;

  constructor(workers: Workers<Service>) {
    this.#workers = workers;
  }

  /** Resolves once the workers hold the parts. */
  async add(parts: readonly StoredPart[], scope: Scope): Promise<void> {
    if (parts.length === 0) return;
    const open = this.#toMergeWith(weightOfAll(parts));
    const kept = this.all.slice(0, this.all.length - open.length);
    const joined = [...open.flatMap(({ parts }) => parts), ...parts];
    const added = this.#spread(joined, loadsOf(kept), kept.at(-1));
    this.all = [...kept, ...added];
    this.#drop(open);
    await Promise.all(
      added.map(({ holding }) =>
        this.#workers.run((service, worker) => send(holding, service, worker), scope, holding.slot),
      ),
    );
  }

  /** Takes the new parts of sources that have grown. What has changed is sent when it is next searched. */
  grow(sources: ReadonlyMap<number, readonly Part<BlobRange>[]>): void {
    const [loads, taken] = [loadsOf(this.all), new Map<number, number>()];
    const replace = (part: StoredPart): readonly StoredPart[] => {
      const { sourceId } = part.origin;
      const [parts, index] = [sources.get(sourceId), taken.get(sourceId) ?? 0];
      if (parts === undefined) return [part];
      taken.set(sourceId, index + 1);
      return parts.slice(index, part.isLast ? undefined : index + 1);
    };
    this.all = this.all.flatMap((shard) => {
      if (!shard.parts.some(({ origin }) => sources.has(origin.sourceId))) return shard;
      const parts = shard.parts.flatMap(replace);
      const [pieces, { holding }] = [piecesIn(parts), shard];
      if (holding.pieces.every((held, index) => hasSameBytes(held, pieces[index])))
        return { ...shard, parts, pieces };
      this.#drop([shard]);
      loads.set(holding.slot, (loads.get(holding.slot) ?? 0) - shard.bytes);
      return this.#spread(parts, loads, shard);
    });
  }

  /** Returns whether any of the sources was there. */
  remove(ids: ReadonlySet<number>): boolean {
    const stays = ({ origin }: Part) => !ids.has(origin.sourceId);
    const changed = new Set(this.all.filter(({ parts }) => !parts.every(stays)));
    this.all = this.all
      .map((shard) =>
        changed.has(shard) ? shardOf(shard.parts.filter(stays), shard.holding.slot) : shard,
      )
      .filter(({ parts }) => parts.length > 0);
    this.#drop([...changed]);
    return changed.size > 0;
  }

  dispose(): void {
    this.isDisposed = true;
    this.#drop(this.all);
    this.all = [];
  }

  /**
   * The small shards at the end that new parts should join. Merging sends a shard again, so it must
   * grow by half, or adding sources one by one would take quadratic time.
   */
  #toMergeWith(bytes: number): Shard[] {
    let from = this.all.length;
    while (from > 0 && this.all[from - 1].bytes < Math.min(TASK_BYTES, 2 * bytes))
      bytes += this.all[--from].bytes;
    return this.all.slice(from);
  }

  /** Makes shards, and adds them to `loads`. One that is small starts no worker, and joins `near`. */
  #spread(parts: StoredPart[], loads: Map<number, number>, near: Shard | undefined): Shard[] {
    return Array.from(grouped(parts), (group) => {
      const shared = weightOfAll(group) < MIN_PARALLEL_BYTES ? near?.holding.slot : undefined;
      const slot = shared ?? this.#leastLoaded(loads);
      const shard = shardOf(group, slot);
      loads.set(slot, (loads.get(slot) ?? 0) + shard.bytes);
      return shard;
    });
  }

  #leastLoaded(loads: ReadonlyMap<number, number>): number {
    if (loads.size < this.#workers.size) {
      for (let slot = 0; ; slot++) if (!loads.has(slot)) return slot;
    }
    return [...loads].reduce((least, next) => (next[1] < least[1] ? next : least))[0];
  }

  #drop(shards: readonly Shard[]): void {
    const holdings = shards.map(({ holding }) => holding);
    for (const holding of holdings) holding.isDropped = true;
    const held = holdings.filter(({ slot, holder }) => this.#workers.isInSlot(slot, holder));
    for (const slot of new Set(held.map(({ slot }) => slot))) {
      const ids = held.filter((holding) => holding.slot === slot).map(({ id }) => id);
      // If the worker dies first, its memory is given back all the same.
      this.#workers.run((service) => service.release(ids), undefined, slot).catch(() => undefined);
    }
  }
}

/** Runs a task in the worker that keeps these shards, on all their pieces or `only` on those with these indices. */
export function runOnShards<Result>(
  shards: readonly Shard[],
  { workers, scope }: Call,
  work: ShardWork<Result>,
  only?: readonly number[],
): Promise<Result> {
  const run = async (service: Remote<Service>, worker: object) => {
    const areHeld = await Promise.all(shards.map(({ holding }) => send(holding, service, worker)));
    // The worker would not know that a task which it gets now is one to drop.
    if (scope.isOver) throw scope.reason;
    const pieces = shards.flatMap((shard, at): Pieces => {
      if (areHeld[at]) return [asHeld(shard, only)];
      return only?.map((index) => shard.pieces[index]) ?? shard.pieces;
    });
    return work(service, packed(pieces));
  };
  return workers.run(run, scope, shards[0].holding.slot);
}

function asHeld({ pieces, holding }: Shard, only: Held["only"]): Held {
  const grown = new Map<number, BlobRange>();
  for (const [index, piece] of pieces.entries())
    if (piece !== holding.pieces[index] && "blob" in piece) grown.set(index, piece);
  return { shard: holding.id, only, grown };
}

/** Leaves out the shards that have only more of a source which has already ended, as at a limit. */
export function* stillWanted(
  shards: readonly Shard[],
  finished: () => Origin | undefined,
): Generator<Shard, undefined> {
  for (const shard of shards) {
    const origin = finished();
    if (shard.parts.some((part) => part.origin !== origin)) yield shard;
  }
}

/** Whether a worker reads the same bytes for a piece as it did before its source grew. */
function hasSameBytes(before: StoredPiece, now: StoredPiece): boolean {
  if (before === now) return true;
  return "blob" in before && before.to + AFTER_BYTES + HALF_BYTES <= before.blob.size;
}

function weightOfAll(parts: readonly Part[]): number {
  return parts.reduce((sum, part) => sum + weightOf(part), 0);
}

function loadsOf(shards: readonly Shard[]): Map<number, number> {
  const loads = new Map<number, number>();
  for (const { holding, bytes } of shards)
    loads.set(holding.slot, (loads.get(holding.slot) ?? 0) + bytes);
  return loads;
}

function shardOf(parts: readonly StoredPart[], slot: number): Shard {
  const pieces = piecesIn(parts);
  const holding = { id: ++lastId, pieces, slot, holder: undefined, isDropped: false };
  return { parts, pieces, bytes: weightOfAll(parts), holding };
}

function* grouped(parts: readonly StoredPart[]): Generator<StoredPart[]> {
  for (let from = 0, to = 0; from < parts.length; from = to) {
    for (let bytes = 0; to < parts.length && bytes < TASK_BYTES;) bytes += weightOf(parts[to++]);
    yield parts.slice(from, to);
  }
}

function piecesIn(parts: readonly StoredPart[]): StoredPiece[] {
  return parts.map(({ piece }) => piece).filter((piece) => piece !== undefined);
}

/** The same pieces, with the bytes of small sources in one buffer, which the message hands over. */
function packed<Item extends Piece | Held>(pieces: readonly Item[]): (Item | StoredPiece)[] {
  const bytesIn = (piece: Piece | Held) =>
    "content" in piece && typeof piece.content !== "string" ? piece.content : undefined;
  const all = concatenate(
    pieces.map(bytesIn).filter((bytes) => bytes !== undefined),
    Uint8Array,
  );
  let at = 0;
  const views = pieces.map((piece) => {
    const bytes = bytesIn(piece);
    return bytes ? { content: all.subarray(at, (at += bytes.length)) } : piece;
  });
  return transfer(views, [all.buffer]);
}

/** Returns whether the worker holds the bytes, which it does unless they have been dropped. */
async function send(holding: Holding, service: Remote<Service>, worker: object): Promise<boolean> {
  if (holding.isDropped) return false;
  if (holding.holder === worker) return true;
  holding.holder = worker;
  try {
    await service.hold(holding.id, packed(holding.pieces));
  } catch (error) {
    holding.holder = undefined;
    throw error;
  }
  return true;
}
