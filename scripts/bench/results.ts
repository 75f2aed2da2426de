import type { EngineName } from "./engines.js";
import type { Footprint } from "./footprint.js";
import { isMeasurement, type Outcome } from "./job.js";
import type { Case } from "./suites/case.js";

export interface CaseResult extends Case {
  /** An engine that was not asked has no outcome. */
  outcomes: Partial<Record<EngineName, Outcome>>;
}

export interface Results {
  engines: EngineName[];
  cases: CaseResult[];
  footprint?: Footprint;
}

export function msOf(result: CaseResult, engine: EngineName): number | undefined {
  const outcome = result.outcomes[engine];
  return isMeasurement(outcome) ? outcome.ms : undefined;
}

/** How many times as fast `engine` is as the fastest of `peers`, among those that got it right. */
export function speedOf(
  result: CaseResult,
  engine: EngineName,
  ...peers: EngineName[]
): number | undefined {
  const ms = msOf(result, engine);
  const peerTimes = peers.flatMap((peer) => msOf(result, peer) ?? []);
  return ms === undefined || peerTimes.length === 0 ? undefined : Math.min(...peerTimes) / ms;
}
