/** Runs each case on each engine in turn, one at a time, and checks every count. */

import { type EngineName, isEcmascript, isLinrex } from "./engines.js";
import { type Budget, isMeasurement, type Outcome } from "./job.js";
import type { CaseResult } from "./results.js";
import type { Runner } from "./runners/runner.js";
import type { Case } from "./suites/case.js";
import { BARE_LITERAL, GUARDED_LITERAL } from "./suites/look-around.js";

const FULL: Budget = { warmUpMs: 40, measureMs: 40, slowRunMs: 400 };
/**
 * A shared machine has slow spells of a second or so. Engines take short turns so that all meet
 * them alike, and the round with the median time counts.
 */
const ROUNDS = 5;

const QUICK: Budget = { warmUpMs: 40, measureMs: 50, slowRunMs: 200 };

export async function* runCases(
  cases: Case[],
  runners: Map<EngineName, Runner>,
  quick: boolean,
): AsyncGenerator<CaseResult> {
  try {
    for (const group of groupsOf(cases)) {
      const turns = group.flatMap((each) =>
        [...runners]
          .filter(([engine]) => takesPart(engine, each))
          .map(([engine, runner]) => ({
            each,
            engine,
            runner,
            outcomes: [] as Outcome[],
            isDone: false,
          })),
      );
      for (let round = 0; round < (quick ? 1 : ROUNDS); round++) {
        for (const turn of turns.filter(({ isDone }) => !isDone)) {
          const { each, engine, runner } = turn;
          const start = performance.now();
          const limitMs = 1000 * secondsAllowed(engine, each, quick);
          const outcome = checked(
            await runner.measure(each.job, quick ? QUICK : FULL, limitMs),
            engine,
            each,
          );
          turn.outcomes.push(outcome);
          turn.isDone =
            !isMeasurement(outcome) || performance.now() - start > maxRepeatedMs(engine);
        }
      }
      for (const each of group) {
        const own = turns.filter((turn) => turn.each === each);
        const outcomes = Object.fromEntries(
          own.map(({ engine, outcomes }) => [engine, medianOf(outcomes)]),
        );
        if (own.length > 0) yield { ...each, outcomes };
      }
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

/** A turn that takes longer, with its set-up, is the engine's last at that case. */
function maxRepeatedMs(engine: EngineName): number {
  return isLinrex(engine) || engine === "v8" ? 1000 : 150;
}

/** For one whole case. Every ratio needs linrex and V8, so they are given longest. */
function secondsAllowed(engine: EngineName, { suite }: Case, quick: boolean): number {
  if (suite === "scaling") return 5;
  if (isLinrex(engine)) return 20;
  if (quick) return 3;
  return engine === "v8" ? 20 : 5;
}

/** Cases that are compared take turns too: two sizes, or a literal with and without its guards. */
function groupsOf(cases: Case[]): Case[][] {
  const groups = new Map<string, Case[]>();
  for (const each of cases) {
    const isPaired =
      each.suite === "scaling" || [BARE_LITERAL, GUARDED_LITERAL].includes(each.name);
    const key = isPaired ? each.name.slice(0, each.name.lastIndexOf("/")) : each.name;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return [...groups.values()];
}

/** Any failure counts. Of two middle times, it is the lesser, since noise only ever adds. */
function medianOf(outcomes: Outcome[]): Outcome {
  const measurements = outcomes.filter(isMeasurement).sort((a, b) => a.ms - b.ms);
  return (
    outcomes.find((outcome) => !isMeasurement(outcome)) ??
    measurements[(measurements.length - 1) >> 1]
  );
}

function checked(outcome: Outcome, engine: EngineName, { count, v8Count }: Case): Outcome {
  if (!isMeasurement(outcome)) return outcome;
  const counted = outcome.countInBytes ?? outcome.count;
  if (counted === count || (isEcmascript(engine) && outcome.count === v8Count)) return outcome;
  return { failure: "wrong count", detail: `counted ${counted}, not ${count}` };
}
