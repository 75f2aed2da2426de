/** Runs the trial in its argument, and prints the timing. */

import { readFileSync } from "node:fs";
import { measure } from "./measure.js";
import type { Trial } from "./trial.js";

const trial = JSON.parse(process.argv[2]) as Trial;
const input = readFileSync(new URL(`${trial.program}.json`, import.meta.url), "utf8");
console.log(JSON.stringify(await measure(trial, input)));
