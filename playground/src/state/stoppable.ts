/** A worker for work that cannot be interrupted, and so is stopped by ending the worker. */

import { type Remote, wrap } from "comlink";
import { asError } from "./task.js";

export class StoppableWorker<Service> {
  readonly #create: () => Worker;
  #running: { worker: Worker; service: Remote<Service> } | undefined;

  constructor(create: () => Worker) {
    this.#create = create;
  }

  /** One call at a time: stopping it ends the worker, and the next call starts another. */
  run<Result>(
    call: (service: Remote<Service>) => Promise<Result>,
    signal: AbortSignal,
  ): Promise<Result> {
    signal.throwIfAborted();
    const { worker, service } = (this.#running ??= this.#start());
    const listening = new AbortController();
    return new Promise<Result>((resolve, reject) => {
      const stop = (reason: unknown): void => {
        worker.terminate();
        this.#running = undefined;
        reject(asError(reason));
      };
      const untilSettled = { signal: listening.signal };
      signal.addEventListener("abort", () => stop(signal.reason), untilSettled);
      worker.addEventListener("error", () => stop("A worker failed to run."), untilSettled);
      call(service).then(resolve, reject);
    }).finally(() => listening.abort());
  }

  #start(): { worker: Worker; service: Remote<Service> } {
    const worker = this.#create();
    return { worker, service: wrap<Service>(worker) };
  }
}
