/** The workers of a command. None is started until it is asked for, and none is ever waited for. */

import type { Remote } from "comlink";
import { Workers } from "../pool/workers.js";

/** What every command's worker offers. */
export interface Prepared {
  /** Does whatever would otherwise hold up its first piece. */
  prepare(): void;
}

/** With more, they wait for the disk or for the thread that walks and prints. */
const MAX_THREADS = 12;

export class Crew<Service extends Prepared> {
  /** How many workers would begin a piece at once. */
  idle = 0;
  readonly #script: string;
  readonly #workerData: unknown;
  readonly #log: (message: string) => void;
  #threads: number;
  #pieces = 0;
  #workers: Workers<Service> | undefined;

  /** `script` names a file beside the command. `threads` counts this one; 0 leaves it to the cores. */
  constructor(
    script: string,
    workerData: unknown,
    threads: number,
    log: (message: string) => void,
  ) {
    this.#script = script;
    this.#workerData = workerData;
    this.#threads = threads;
    this.#log = log;
  }

  get hasStarted(): boolean {
    return this.#workers !== undefined;
  }

  get threads(): number {
    this.#threads ||= process.getBuiltinModule("node:os").availableParallelism();
    return Math.min(this.#threads, MAX_THREADS);
  }

  start(): void {
    if (this.#workers !== undefined || this.threads === 1) return;
    const workers = new Workers<Service>(this.threads - 1, { spawn: () => this.#spawn() });
    this.#workers = workers;
    this.#log(`starting workers, to search on ${this.threads} threads`);
    for (let count = 0; count < workers.size; count++) {
      workers
        .run((worker) => (worker as Remote<Prepared>).prepare())
        .then(
          () => this.idle++,
          (error: unknown) => {
            if (!workers.life.isOver) this.#log(`going on without it: ${(error as Error).message}`);
          },
        );
    }
  }

  /** To be called only while a worker is idle. */
  async run<Result>(task: (worker: Remote<Service>) => Promise<Result>): Promise<Result> {
    this.idle--;
    try {
      const result = await (this.#workers as Workers<Service>).run(task);
      this.#pieces++;
      return result;
    } finally {
      this.idle++;
    }
  }

  dismiss(): void {
    if (this.#workers === undefined) return;
    this.#workers.close();
    this.#log(`workers searched ${this.#pieces} pieces`);
  }

  #spawn(): import("node:worker_threads").Worker {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    return new Worker(`${import.meta.dirname}/${this.#script}.js`, {
      workerData: this.#workerData,
      execArgv: [],
      // Otherwise Node opens this process's streams for it, and makes a pipe non-blocking.
      stdout: true,
      stderr: true,
      trackUnmanagedFds: false,
    });
  }
}
