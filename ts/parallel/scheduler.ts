/**
 * Runs the tasks of one search on several threads, and gives their results in order.
 *
 * A result that is early waits for its turn. Only so much may wait, so a slow reader of the results
 * holds up every thread. The pool leaves all tasks to its workers; a command's own thread runs some.
 */

export interface Job<Task, Result> {
  /** Nothing, if none should start now. `pending` tasks have started and not yet had their turn. */
  nextTask(isForWorker: boolean, pending: number): Task | undefined;
  runInWorker(task: Task): Promise<Result>;
  /** Runs a task on this thread, before its turn. Without this method, none runs here. */
  runAhead?(task: Task): Promise<Result> | Result;
  /** The memory that a result takes. */
  bytesOf(result: Result): number;
  /** More tasks may come. Whoever reads them calls `dispatch` for each, and after the last. */
  readonly isReading?: boolean;
}

export interface WorkerStatus {
  /** How many workers would accept a task now. */
  readonly idle: number;
  readonly hasStarted: boolean;
}

/** With neither a result nor an error, the task has not run: the caller runs it now, in its turn. */
export interface Turn<Task, Result> {
  readonly task: Task;
  result?: Result;
  error?: unknown;
  isSettled?: boolean;
}

const MAX_WAITING_BYTES = 16 << 20;
const MAX_PENDING_TASKS = 1024;

export class Scheduler<Task, Result> {
  readonly #job: Job<Task, Result>;
  readonly #workers: WorkerStatus;
  readonly #pending: Turn<Task, Result>[] = [];
  #waitingBytes = 0;
  #wake: (() => void) | undefined;

  /** By default the workers queue as many tasks as the job gives. */
  constructor(
    job: Job<Task, Result>,
    workers: WorkerStatus = { idle: Infinity, hasStarted: true },
  ) {
    this.#job = job;
    this.#workers = workers;
  }

  /** Sends the workers the tasks that are ready. */
  dispatch(): void {
    for (let task; this.#workers.idle > 0 && (task = this.#take(true)) !== undefined;)
      void this.#start(task, this.#job.runInWorker(task));
    if (this.#pending.length === 0) this.#wake?.();
  }

  async *inOrder(): AsyncGenerator<Turn<Task, Result>> {
    const [job, pending] = [this.#job, this.#pending];
    for (;;) {
      this.dispatch();
      const first = pending.at(0);
      if (first?.isSettled) {
        yield first;
        pending.shift();
        if (first.result !== undefined) this.#waitingBytes -= job.bytesOf(first.result);
        continue;
      }
      // Messages from workers arrive only through the event loop.
      if (job.runAhead && this.#workers.hasStarted) await new Promise(setImmediate);
      if (pending.at(0)?.isSettled) continue;
      const task = job.runAhead && this.#take(false);
      if (task === undefined && first === undefined && !job.isReading) return;
      if (task === undefined) await new Promise<void>((resolve) => (this.#wake = resolve));
      else if (first === undefined) yield { task };
      else if (job.runAhead) await this.#start(task, job.runAhead(task));
    }
  }

  #take(isForWorker: boolean): Task | undefined {
    const { length } = this.#pending;
    const hasRoom = this.#waitingBytes < MAX_WAITING_BYTES && length < MAX_PENDING_TASKS;
    return hasRoom ? this.#job.nextTask(isForWorker, length) : undefined;
  }

  async #start(task: Task, work: Promise<Result> | Result): Promise<void> {
    const turn: Turn<Task, Result> = { task };
    this.#pending.push(turn);
    try {
      turn.result = await work;
      this.#waitingBytes += this.#job.bytesOf(turn.result);
    } catch (error) {
      turn.error = error;
    }
    turn.isSettled = true;
    this.#wake?.();
  }
}
