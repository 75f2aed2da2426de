/**
 * Runs tasks on workers that start when they are first needed.
 *
 * A worker has one task at a time and nothing that cannot be sent again. So a task that will not
 * stop costs only its worker, which the next task replaces.
 */

import type { Remote } from "comlink";
import { Scope } from "../search/cancel.js";
import { Thread, type Spawner } from "./thread.js";

/** `worker` stands for this worker, and for none that replaces it. */
export type Task<Service, Result> = (service: Remote<Service>, worker: object) => Promise<Result>;

/** Most tasks end within this time by themselves, which is cheaper than a new worker. */
const GRACE_MS = 50;

interface Job<Service> {
  readonly seat: number | undefined;
  run(seat: Seat<Service>): Promise<void>;
}

interface Seat<Service> {
  thread: Thread<Service> | undefined;
  isBusy: boolean;
}

export class Workers<Service> {
  readonly size: number;
  /** It ends when they are closed. */
  readonly life = new Scope();
  #spawners: readonly Spawner[];
  readonly #seats: Seat<Service>[] = [];
  readonly #queue = new Set<Job<Service>>();

  /** Each further spawner stands in if those before it fail. */
  constructor(size: number, ...spawners: Spawner[]) {
    this.size = size;
    this.#spawners = spawners;
  }

  /** Rejects as soon as `scope` ends. With `seat`, the task waits for the worker of that number. */
  async run<Result>(
    task: Task<Service, Result>,
    scope = this.life,
    seat?: number,
  ): Promise<Result> {
    const own = new Scope({}, scope);
    own.onEnd(this.life.onEnd((reason) => own.end(reason)));
    const outcome = new Promise<Result>((resolve, reject) => {
      const job: Job<Service> = {
        seat,
        run: (taken) => this.#perform(task, taken, own).then(resolve, reject),
      };
      this.#queue.add(job);
      own.onEnd(() => this.#queue.delete(job));
    });
    this.#dispatch();
    try {
      return await own.race(outcome);
    } finally {
      own.end();
    }
  }

  /** Whether the worker in a seat is the one that a task was given. */
  isSeated(seat: number, worker: object | undefined): boolean {
    const thread = this.#seats.at(seat)?.thread;
    return thread !== undefined && thread === worker && !thread.life.isOver;
  }

  /** Rejects every task, and terminates the workers. */
  close(): void {
    this.life.end(new Error("the pool is closed"));
  }

  #dispatch(): void {
    for (const job of this.#queue) {
      const seat = job.seat === undefined ? this.#freeSeat() : this.#seatAt(job.seat);
      if (seat === undefined) return;
      if (seat.isBusy) continue;
      this.#queue.delete(job);
      seat.isBusy = true;
      void job.run(seat).finally(() => {
        seat.isBusy = false;
        seat.thread?.setBusy(false);
        this.#dispatch();
      });
    }
  }

  #freeSeat(): Seat<Service> | undefined {
    const free = this.#seats.filter(({ isBusy }) => !isBusy);
    const seat = free.find(({ thread }) => thread?.life.isOver === false) ?? free.at(0);
    return seat ?? (this.#seats.length < this.size ? this.#seatAt(this.#seats.length) : undefined);
  }

  #seatAt(index: number): Seat<Service> {
    while (this.#seats.length <= index) this.#seats.push({ thread: undefined, isBusy: false });
    return this.#seats[index];
  }

  async #perform<Result>(
    task: Task<Service, Result>,
    seat: Seat<Service>,
    scope: Scope,
  ): Promise<Result> {
    const thread = seat.thread?.life.isOver === false ? seat.thread : await this.#start();
    seat.thread = thread;
    if (scope.isOver) throw scope.reason;
    thread.setBusy(true);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const forget = scope.onEnd((reason) => {
      timer = setTimeout(() => thread.life.end(reason), GRACE_MS);
    });
    try {
      return await thread.life.race(task(thread.service, thread));
    } finally {
      forget();
      clearTimeout(timer);
    }
  }

  async #start(): Promise<Thread<Service>> {
    const spawners = this.#spawners;
    let firstError: unknown;
    for (const [index, spawner] of spawners.entries()) {
      try {
        const thread = await Thread.start<Service>(spawner, this.life);
        this.#spawners = spawners.slice(index);
        return thread;
      } catch (error) {
        firstError ??= error;
        if (this.life.isOver) break;
      }
    }
    throw firstError;
  }
}
