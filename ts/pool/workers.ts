/**
 * Runs tasks on workers that start when they are first needed.
 *
 * A worker serves one call at a time, and has nothing that cannot be sent again. So a task that will
 * not stop costs only its worker, which the next task replaces.
 */

import type { Remote } from "comlink";
import { getModule } from "../binding/module.js";
import { Scope } from "../search/cancel.js";
import { Thread, type Spawner } from "./thread.js";

/** What a task does. `worker` stands for this worker, and for none that replaces it. */
type Work<Service, Result> = (service: Remote<Service>, worker: object) => Promise<Result>;

/** Most tasks end within this time by themselves, which is cheaper than a new worker. */
const GRACE_MS = 50;

interface Job<Service> {
  readonly seat: number | undefined;
  readonly call: Scope | undefined;
  run(seat: Seat<Service>): Promise<void>;
}

interface Seat<Service> {
  thread: Thread<Service> | undefined;
  /** How many it has, and whose they are. */
  tasks: number;
  call: Scope | undefined;
}

export class Workers<Service> {
  readonly size: number;
  /** It ends when they are closed. */
  readonly life = new Scope();
  #spawners: readonly Spawner[];
  readonly #seats: Seat<Service>[] = [];
  readonly #queue = new Set<Job<Service>>();
  /** One for each worker that has not exited, from before it is spawned. */
  readonly #exits = new Set<Promise<unknown>>();

  /** Each further spawner stands in if those before it fail. */
  constructor(size: number, ...spawners: Spawner[]) {
    this.size = size;
    this.#spawners = spawners;
  }

  /** Rejects as soon as `scope` ends. With `seat`, the task waits for the worker of that number. */
  async run<Result>(task: Work<Service, Result>, scope?: Scope, seat?: number): Promise<Result> {
    const own = new Scope({}, scope);
    own.onEnd(this.life.onEnd((reason) => own.end(reason)));
    const outcome = new Promise<Result>((resolve, reject) => {
      const job: Job<Service> = {
        seat,
        call: scope,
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

  /** Resolves once every worker so far has exited. */
  async ended(): Promise<void> {
    await Promise.all(this.#exits);
  }

  #dispatch(): void {
    let isAnyWaiting = false;
    for (const job of this.#queue) {
      const seats = job.seat === undefined ? this.#seatsOnOffer() : [this.#seatAt(job.seat)];
      const free = seats.filter(({ tasks }) => tasks === 0);
      // A call that kept a worker supplied while another waits would never give it up.
      const seat =
        free.find(isAlive) ??
        free.at(0) ??
        (isAnyWaiting ? undefined : seats.find((seat) => canQueueIn(seat, job.call)));
      if (seat !== undefined) this.#seat(job, seat);
      else if (job.seat === undefined) return;
      else isAnyWaiting ||= seats[0].call !== job.call;
    }
  }

  #seat(job: Job<Service>, seat: Seat<Service>): void {
    this.#queue.delete(job);
    seat.tasks++;
    seat.call = job.call;
    void job.run(seat).finally(() => {
      if (--seat.tasks === 0) seat.thread?.setBusy(false);
      this.#dispatch();
    });
  }

  /** Adds a seat if all are taken and there is room for one. */
  #seatsOnOffer(): Seat<Service>[] {
    const seats = this.#seats;
    if (seats.length < this.size && seats.every(({ tasks }) => tasks > 0))
      this.#seatAt(seats.length);
    return seats;
  }

  #seatAt(index: number): Seat<Service> {
    while (this.#seats.length <= index)
      this.#seats.push({ thread: undefined, tasks: 0, call: undefined });
    return this.#seats[index];
  }

  async #perform<Result>(
    task: Work<Service, Result>,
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
        const module = getModule();
        const thread = await spawn<Service>(spawner, this.life, this.#exits);
        await thread.start(module, spawner.isShared);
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

/**
 * Keeps the thread's exit in `exits` until it comes. This is no method, because a live thread must
 * not lead back to its `Workers`, or those would never be collected.
 */
function spawn<Service>(
  spawner: Spawner,
  owner: Scope,
  exits: Set<Promise<unknown>>,
): Promise<Thread<Service>> {
  const spawned = Promise.resolve(spawner.spawn()).then(
    (worker) => new Thread<Service>(worker, owner),
  );
  const forget = () => exits.delete(exit);
  const exit: Promise<unknown> = spawned.then((thread) => thread.exit).then(forget, forget);
  exits.add(exit);
  return spawned;
}

function isAlive<Service>({ thread }: Seat<Service>): boolean {
  return thread?.life.isOver === false;
}

/** A second task waits in the worker itself, which then loses no time between the two. */
function canQueueIn<Service>(seat: Seat<Service>, call: Scope | undefined): boolean {
  return call !== undefined && seat.call === call && seat.tasks === 1 && isAlive(seat);
}
