/** `npm run bench:search`: line search and the pool, in Node and in Chromium. */

import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { worker } from "../../build/entries.js";
import { buildCode } from "../../build/index.js";
import { ensureCached } from "../../setup/cache.js";
import { launchChromium } from "../../setup/chromium.js";
import { inRoot, root } from "../../support/paths.js";
import { outputOf, runScript, ScriptError } from "../../support/programs.js";
import { writeBlocks } from "../report/docs.js";
import { formatMs, formatRatio, formatTable } from "../report/format.js";
import { describeMachine } from "../report/setting.js";
import { geometricMean } from "../statistics.js";

const FOLDER = "build/bench/search";

interface Measured<Task> {
  value: Task extends "corpus" | "selecting" | "loading" ? number[][] : number;
  peakBytes: number;
}

function inNode<Task extends string>(task: Task): Measured<Task> {
  const output = outputOf(process.execPath, [inRoot(FOLDER, "node.js"), task]);
  if (output === undefined) throw new ScriptError(`\`node ${FOLDER}/node.js ${task}\` failed`);
  return JSON.parse(output) as Measured<Task>;
}

async function inChromium(file: string) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  // Playwright answers for this address itself, so nothing listens there.
  await page.route("**", (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname === "/")
      return route.fulfill({ contentType: "text/html", body: "<input type=file>" });
    return route.fulfill({
      path:
        pathname === "/linrex-worker.js" ? inRoot(worker.browserDefault) : inRoot(FOLDER, pathname),
    });
  });
  await page.goto("http://localhost/");
  await page.addScriptTag({ url: "/browser.js", type: "module" });
  await page.setInputFiles("input", file);
  const results = {
    version: browser.version(),
    tasks: await page.$eval("input", ({ files }) =>
      searchMeasures.responsiveness((files as FileList)[0]),
    ),
    corpus: await page.evaluate(() => searchMeasures.corpus()),
    typing: await page.evaluate(() => searchMeasures.typing()),
    stopping: await page.evaluate(() => searchMeasures.stopping()),
    selecting: await page.evaluate(() => searchMeasures.selecting()),
    loading: await page.evaluate(() => searchMeasures.loading()),
  };
  await browser.close();
  return results;
}

async function bundleMeasures(): Promise<void> {
  const common = { absWorkingDir: root, outdir: FOLDER, bundle: true, format: "esm" } as const;
  await build({ ...common, entryPoints: ["scripts/bench/search/browser.ts"] });
  await build({
    ...common,
    entryPoints: ["scripts/bench/search/node.ts", "scripts/bench/search/bare-threads.ts"],
    platform: "node",
    packages: "external",
  });
}

function corpusTable(queries: string[], runtimes: Record<string, number[][]>): string {
  const rows = Object.entries(runtimes).flatMap(([runtime, times]) => [
    ...times.map(([here, one, two], index) => [
      runtime,
      `\`${queries[index]}\``,
      ...[here, one, two].map(formatMs),
      ...[one / two, here / two].map(formatRatio),
    ]),
    [
      ...[runtime, "Geometric mean", "", "", ""],
      ...[1, 0].map((base) => formatRatio(geometricMean(times.map((row) => row[base] / row[2])))),
    ],
  ]);
  const headings = ["`Searcher`", "One worker", "Two", "Two against one", "Against `Searcher`"];
  return formatTable(["Runtime", "Pattern, over 100 MB", ...headings], rows, [2, 3, 4, 5, 6]);
}

function selectTable(filters: string[], runtimes: Record<string, number[][]>): string {
  const rows = Object.entries(runtimes).flatMap(([runtime, measured]) =>
    measured.map(([share, loop, select], index) => [
      ...[runtime, filters[index], `${(100 * share).toFixed(1)}%`],
      ...[formatMs(loop), formatMs(select), formatRatio(loop / select)],
    ]),
  );
  const headings = ["Lines selected", "`RegExp` loop", "`select`, two workers", "Speed"];
  return formatTable(["Runtime", "Filter, over a million lines", ...headings], rows, [2, 3, 4, 5]);
}

function loadTable(kinds: string[], runtimes: Record<string, number[][]>): string {
  const rows = Object.entries(runtimes).flatMap(([runtime, times]) =>
    times.map(([many, one], index) => [
      ...[runtime, kinds[index], formatMs(many), formatMs(one), formatRatio(many / one)],
    ]),
  );
  const headings = ["Runtime", "Loading 15 MB of", "As 3,000 pages", "As one source", "Time"];
  return formatTable(headings, rows, [2, 3, 4]);
}

await runScript(async () => {
  const { values } = parseArgs({ options: { write: { type: "boolean" } } });
  await buildCode();
  await bundleMeasures();
  const { FILTERS, logOf, QUERIES, SOURCE_KINDS } = await import("./measures.js");
  const folder = await ensureCached("search-log-1", (made) => {
    mkdirSync(made);
    appendFileSync(join(made, "access.log"), logOf(500e6));
  });
  const streamed = (task: string) => {
    const { value, peakBytes } = inNode(task);
    return `${Math.round(peakBytes / 1e6)} MB, in ${formatMs(1000 * value)}`;
  };
  const chromium = await inChromium(join(folder, "access.log"));
  const [rare, frequent] = chromium.tasks.map(
    ([all, longest]) => `${formatMs(longest)}, of ${formatMs(all)}`,
  );
  const figures = [
    ["Peak memory for a 5 GB stream, `Searcher`", streamed("stream")],
    ["The same, in the pool", streamed("pool-stream")],
    ["A new literal over 10,000 loaded files, 100 MB", formatMs(inNode("typing").value)],
    ["The same, in Chromium", formatMs(chromium.typing)],
    [
      "From an abort until a busy worker has answered the next call",
      formatMs(inNode("stopping").value),
    ],
    ["The same, in a page that shares no memory", formatMs(chromium.stopping)],
    ["Chromium's longest main-thread task, 500 MB file, few matches", rare],
    ["The same, with many matches", frequent],
  ];
  const ceiling = Number(outputOf(process.execPath, [inRoot(FOLDER, "bare-threads.js")]));
  const report = [
    `Measured by \`npm run bench:search\` on ${describeMachine()}; Node ${process.versions.node}, Chromium ${chromium.version}.`,
    formatTable(["Measure", "Result"], figures, [1]),
    corpusTable(QUERIES, { Node: inNode("corpus").value, Chromium: chromium.corpus }),
    `With no pool, two of Node's threads that each search half of the text are ${formatRatio(ceiling)} as quick as one, by the same mean.`,
    selectTable(
      FILTERS.map(([name]) => name),
      { Node: inNode("selecting").value, Chromium: chromium.selecting },
    ),
    loadTable(Object.keys(SOURCE_KINDS), {
      Node: inNode("loading").value,
      Chromium: chromium.loading,
    }),
  ].join("\n\n");
  console.log(report);
  if (values.write) await writeBlocks({ search: report }, "docs/pool.md");
});
