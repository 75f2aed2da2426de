/** Runs each case on each engine in turn, one at a time, and checks every count. */

import { type EngineName, isEcmascript, isLinrex } from "./engines.js";
import { type Budget, isMeasurement, type Outcome } from "./job.js";
import type { CaseResult } from "./results.js";
import type { Runner } from "./runners/runner.js";
import type { Case } from "./suites/case.js";

const FULL: Budget = { warmUpMs: 150, measureMs: 200, slowRunMs: 400 };
const QUICK: Budget = { warmUpMs: 40, measureMs: 50, slowRunMs: 200 };

export async function* runCases(
  cases: Case[],
  runners: Map<EngineName, Runner>,
  quick: boolean,
): AsyncGenerator<CaseResult> {
  let scalesBadly = false;
  try {
    for (const each of cases) {
      // After one quadratic search the verdict is in, and the rest would take minutes.
      if (each.suite === "scaling" && scalesBadly) continue;
      const result: CaseResult = { ...each, outcomes: {} };
      for (const [engine, runner] of runners) {
        if (!takesPart(engine, each)) continue;
        const limitMs = 1000 * secondsAllowed(engine, each, quick);
        const outcome = await runner.measure(each.job, quick ? QUICK : FULL, limitMs);
        result.outcomes[engine] = checked(outcome, engine, each);
        scalesBadly ||= each.suite === "scaling" && isTooSlow(outcome);
      }
      if (Object.keys(result.outcomes).length > 0) yield result;
    }
  } finally {
    for (const runner of runners.values()) await runner.stop();
  }
}

function takesPart(engine: EngineName, { suite, forV8 }: Case): boolean {
  if (suite === "scaling") return engine === "linrex";
  if (suite === "look-around") return isLinrex(engine) || engine === "v8";
  return forV8 || !isEcmascript(engine);
}

/** For one whole case. Every ratio needs linrex and V8, so they are given longest. */
function secondsAllowed(engine: EngineName, { suite }: Case, quick: boolean): number {
  if (suite === "scaling") return 5;
  if (isLinrex(engine)) return 20;
  if (quick) return 3;
  return engine === "v8" ? 20 : 5;
}

function isTooSlow(outcome: Outcome): boolean {
  return !isMeasurement(outcome) && outcome.failure === "too slow";
}

function checked(outcome: Outcome, engine: EngineName, { count, v8Count }: Case): Outcome {
  if (!isMeasurement(outcome)) return outcome;
  const counted = outcome.countInBytes ?? outcome.count;
  if (counted === count || (isEcmascript(engine) && outcome.count === v8Count)) return outcome;
  return { failure: "wrong count", detail: `counted ${counted}, not ${count}` };
}
