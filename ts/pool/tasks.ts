/** Groups parts into tasks, and keeps the workers a few tasks ahead of whoever reads the results. */

import { transfer } from "comlink";
import type { Scope } from "../search/cancel.js";
import type { Query } from "../search/matcher.js";
import { MIN_PARALLEL_BYTES, TASK_BYTES, type Found, type Service } from "./protocol.js";
import { weightOf, type Part } from "./parts.js";
import type { Workers } from "./workers.js";

/** A task that is under way. It has a result for each part that has a piece. */
export interface Task {
  readonly parts: readonly Part[];
  readonly found: Promise<Found>;
}

/** For each worker, one to run, one that waits there, and one whose result waits for its turn. */
export function tasksAhead(workers: Workers<Service>): number {
  return 3 * workers.size;
}

export function taskOf(parts: readonly Part[], found: Promise<Found>): Task {
  // A search that ends early awaits none of the tasks ahead.
  found.catch(() => undefined);
  return { parts, found };
}

export function searchParts(
  parts: readonly Part[],
  query: Query,
  workers: Workers<Service>,
  scope: Scope,
): Task {
  const pieces = parts.flatMap(({ piece }) => piece ?? []);
  const buffers = pieces.flatMap((piece) =>
    "text" in piece && typeof piece.text !== "string" ? piece.text.buffer : [],
  );
  return taskOf(
    parts,
    workers.run((service) => service.search(query, transfer(pieces, buffers)), scope),
  );
}

/**
 * The tasks in order. A full one starts at once. One that is not starts when no other is left, so a
 * source that trickles is searched without delay.
 */
export async function* tasksOf(
  parts: AsyncIterable<Part>,
  query: Query,
  workers: Workers<Service>,
  scope: Scope,
): AsyncGenerator<Task> {
  const running: Task[] = [];
  const next = { parts: new Array<Part>(), bytes: 0, isLast: false };
  const change = new Change(scope);

  const startIfDue = () => {
    const isWorthIt = next.bytes >= (next.isLast ? MIN_PARALLEL_BYTES : TASK_BYTES);
    if (next.parts.length === 0 || running.length >= (isWorthIt ? tasksAhead(workers) : 1)) return;
    running.push(searchParts(next.parts, query, workers, scope));
    [next.parts, next.bytes] = [[], 0];
    change.announce();
  };
  const reading = (async () => {
    try {
      for await (const part of parts) {
        next.parts.push(part);
        next.bytes += weightOf(part);
        startIfDue();
        while (next.bytes >= TASK_BYTES) await change.next();
      }
    } finally {
      next.isLast = true;
      startIfDue();
      change.announce();
    }
  })();
  reading.catch(() => undefined);

  while (running.length > 0 || !next.isLast) {
    if (running.length === 0) {
      await change.next();
    } else {
      yield running[0];
      running.shift();
      startIfDue();
    }
  }
  await reading;
}

/** Wakes the reader of the parts and the reader of the tasks, which wait for each other. */
class Change {
  readonly #scope: Scope;
  readonly #waiting: (() => void)[] = [];

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  next(): Promise<void> {
    return this.#scope.race(new Promise<void>((resolve) => this.#waiting.push(resolve)));
  }

  announce(): void {
    for (const wake of this.#waiting.splice(0)) wake();
  }
}
