/** An iteration under `timeLimit`. Unless it is told otherwise, all of it is one call of the user's. */

import { Goal, Reply } from "../abi/index.js";
import { checkTime, type Timer } from "../binding/clock.js";
import type { Source } from "../binding/encode.js";
import { instance } from "../binding/instance.js";
import type { Program } from "../binding/program.js";
import type { Request, Results } from "../binding/results.js";
import { LimitError } from "../errors.js";
import type { Feed } from "./feed.js";
import { Iteration, type Bounds } from "./iteration.js";

/** The time is not looked at while values are built from one batch, which for so many takes about a millisecond. */
const MAX_BATCH = 8192;

export class TimedIteration extends Iteration<Program> {
  readonly #timer: Timer;
  #counts: "all" | "searches" | "step" = "all";
  #hasAdvanced = false;
  /** More matches than this took too long for one step. */
  #mostInStep = Infinity;

  constructor(program: Program, timer: Timer, source: Source, bounds: Bounds, feed: Feed) {
    super(program, source, bounds, feed);
    this.#timer = timer;
  }

  override timeEachStep(): void {
    this.#counts = "step";
  }

  override timeOnlySearches(): void {
    this.#counts = "searches";
  }

  override timed(work: () => void): void {
    this.#timer.measure(work);
    if (this.#counts === "searches") this.#timer.pause();
  }

  override advance(request: Request, limit: number): Results {
    if (this.#counts === "step") return this.#step(request, Math.min(limit, this.#mostInStep));
    const buildsValues = this.#counts === "all" && request !== (Goal.Ends as Request);
    const results = this.#timer.measure(() => {
      if (this.#hasAdvanced && !this.isDone) checkTime();
      return super.advance(request, buildsValues ? Math.min(limit, MAX_BATCH) : limit);
    });
    this.#hasAdvanced = true;
    if (this.#counts === "searches") this.#timer.pause();
    return results;
  }

  /** A step needs one match, so the time that it spends on fetching further ones is not held against it. */
  #step(request: Request, limit: number): Results {
    this.#timer.reset();
    try {
      return this.#timer.measure(() => super.advance(request, limit));
    } catch (error) {
      if (!(error instanceof LimitError && error.kind === "time") || limit === 1) throw error;
      const found = instance().reply(Reply.Matches);
      if (found === 0) throw error;
      this.#mostInStep = Math.ceil(found / 2);
      return this.#step(request, 1);
    }
  }
}
