/** `npm run bench`: times the built package beside its peers. `--help` lists the options. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildCode } from "../build/index.js";
import { announce, runScript, ScriptError } from "../support/programs.js";
import { isLinrex } from "./engines.js";
import { measureFootprint } from "./footprint.js";
import { type Options, parseOptions, USAGE } from "./options.js";
import { comparePrograms } from "./programs/compare.js";
import { type Program, PROGRAMS } from "./programs/programs.js";
import { programsReport } from "./programs/report.js";
import { RUNTIMES, startNode, type StartRuntime } from "./programs/runtimes.js";
import { caseTable, troublesIn } from "./report/cases.js";
import { writeBlocks, writeDocs } from "./report/docs.js";
import { describeSetting } from "./report/setting.js";
import { summaryTables } from "./report/summary.js";
import type { Results } from "./results.js";
import { runCases } from "./run.js";
import { createRunners } from "./runners/index.js";
import type { Case } from "./suites/case.js";
import { everydayCases } from "./suites/everyday.js";
import { lookAroundCases } from "./suites/look-around.js";
import { readRebar } from "./suites/rebar.js";
import { scalingCases } from "./suites/scaling.js";

await runScript(async () => {
  const options = parseOptions(process.argv.slice(2));
  if (options) await bench(options);
  else console.log(USAGE);
});

async function bench(options: Options): Promise<void> {
  const cases = chooseCases(options);
  const withFootprint =
    options.filter.test("footprint") && options.engines.includes("linrex") && !options.chromium;
  const programs = choosePrograms(options);
  if (cases.length + programs.length === 0 && !withFootprint)
    throw new ScriptError("no case matches --filter");

  if (options.engines.some(isLinrex)) await buildCode();
  const runners = await createRunners(options);
  const results: Results = { engines: [...runners.keys()], cases: [] };
  const setting = await describeSetting(options, results.engines);

  const table = caseTable(cases, results.engines);
  console.log(cases.length > 0 ? `${setting}\n\n${table.head}` : setting);
  for await (const result of runCases(cases, runners, options.quick)) {
    results.cases.push(result);
    console.log(table.row(result));
  }
  // The docs give it once.
  if (withFootprint && !(options.write && options.node))
    results.footprint = await measureFootprint(options.node ?? process.execPath);

  const troubles = troublesIn(results.cases, results.engines);
  const troubleList = troubles.map(({ description }) => description).join("\n");
  for (const text of [troubleList, ...summaryTables(results)]) if (text) console.log(`\n${text}`);

  if (troubles.some(({ engine }) => isLinrex(engine))) {
    throw new ScriptError(`linrex failed some cases${options.write ? "; nothing is written" : ""}`);
  }
  if (options.write) await writeDocs(results, setting, options);
  if (programs.length > 0) await benchPrograms(programs, options);
}

async function benchPrograms(programs: Program[], options: Options): Promise<void> {
  const comparisons = await comparePrograms(programs, chooseRuntimes(options), options.quick);
  const report = programsReport(programs, comparisons);
  console.log(`\n${report}`);
  if (options.write) await writeBlocks({ programs: report });
}

/** The docs have one table of programs for all runtimes, which the run with no runtime named writes. */
function choosePrograms({ engines, filter, write, node, chromium }: Options): Program[] {
  if (!engines.includes("regexp") || (write && (node || chromium))) return [];
  return PROGRAMS.filter(({ name }) => filter.test(`programs/${name}`));
}

function chooseRuntimes({ write, node, chromium }: Options): StartRuntime[] {
  if (write) return Object.values(RUNTIMES);
  return [chromium ? RUNTIMES.chromium : () => startNode(node ?? process.execPath)];
}

function chooseCases({ rebar, filter }: Options): Case[] {
  const cases = [...rebarCases(rebar), ...everydayCases(), ...lookAroundCases(), ...scalingCases()];
  return cases.filter(({ name }) => filter.test(name));
}

function rebarCases(folder: string): Case[] {
  if (!existsSync(join(folder, "definitions"))) {
    announce(`skipping rebar's cases: ${folder} has no definitions folder`);
    return [];
  }
  const { cases, skipped } = readRebar(folder);
  if (skipped.length > 0) {
    announce(`skipping ${skipped.length} of rebar's cases, which lack a text haystack or a model`);
  }
  return cases;
}
