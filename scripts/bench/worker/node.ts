/** The process in which one engine runs under Node: a line of JSON in, and a line of JSON out. */

import { createInterface } from "node:readline";
import type { Budget, Job } from "../job.js";
import type { Engine } from "./engine.js";
import { measure } from "./measure.js";

const [name, packageFolder] = process.argv.slice(2);

const engines: Record<string, () => Promise<unknown>> = {
  linrex: async () => (await import("./engines/linrex.js")).fromStrings,
  resident: async () => (await import("./engines/linrex.js")).resident,
  regexp: async () => (await import("./engines/linear-regexp.js")).linearRegExp,
  v8: async () => (await import("./engines/regexp.js")).v8,
  rregex: async () => (await import("./engines/rregex.js")).rregex,
  re2js: async () => (await import("./engines/re2js.js")).re2js,
  re2: async () => (await import("./engines/re2.js")).re2From(packageFolder),
};
const engine = (await engines[name]()) as Engine<unknown>;

for await (const line of createInterface(process.stdin)) {
  const { job, budget } = JSON.parse(line) as { job: Job; budget: Budget };
  console.log(JSON.stringify(measure(engine, job, budget)));
}
