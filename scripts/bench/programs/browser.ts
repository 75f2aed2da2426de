/** Lets the benchmark run a trial in a page. */

import { measure } from "./measure.js";
import type { Timing, Trial } from "./trial.js";

declare global {
  var runTrial: (trial: Trial) => Promise<Timing>;
}

globalThis.runTrial = async (trial) =>
  measure(trial, await (await fetch(`${trial.program}.json`)).text());
