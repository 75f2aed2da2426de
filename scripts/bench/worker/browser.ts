/** The script of a page in which one engine runs. */

import type { Budget, Job, Outcome } from "../job.js";
import { linearRegExp } from "./engines/linear-regexp.js";
import { fromStrings, resident } from "./engines/linrex.js";
import { v8 } from "./engines/regexp.js";
import { measure } from "./measure.js";

declare global {
  var measureWith: Record<string, (job: Job, budget: Budget) => Outcome>;
}

globalThis.measureWith = {
  linrex: (job, budget) => measure(fromStrings, job, budget),
  resident: (job, budget) => measure(resident, job, budget),
  regexp: (job, budget) => measure(linearRegExp, job, budget),
  v8: (job, budget) => measure(v8, job, budget),
};
