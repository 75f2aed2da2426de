import type { Budget, Failure, Job, Outcome } from "../job.js";

/** Where one engine runs, apart from the others, so that it can be stopped if it hangs. */
export interface Host {
  measure(job: Job, budget: Budget): Promise<Outcome>;
  stop(): Promise<void>;
}

/** Runs one engine's jobs, each within a time limit. A host that fails is replaced. */
export class Runner {
  readonly #start: () => Host | Promise<Host>;
  #host: Host | undefined;

  constructor(start: () => Host | Promise<Host>) {
    this.#start = start;
  }

  async measure(job: Job, budget: Budget, limitMs: number): Promise<Outcome> {
    this.#host ??= await this.#start();
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise<Failure>((resolve) => {
      const detail = `stopped after ${limitMs / 1000} s`;
      timer = setTimeout(() => resolve({ failure: "too slow", detail }), limitMs);
    });
    const outcome = await Promise.race([this.#host.measure(job, budget), timeUp]).catch(
      (error: unknown): Failure => ({ failure: "error", detail: String(error) }),
    );
    clearTimeout(timer);
    // An engine that threw may have been left broken.
    if ("failure" in outcome && outcome.failure !== "unsupported") await this.stop();
    return outcome;
  }

  async stop(): Promise<void> {
    await this.#host?.stop();
    this.#host = undefined;
  }
}
