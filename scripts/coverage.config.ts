/**
 * Vitest's settings for `npm run coverage`. Tests run the source, the built package, and the commands in
 * processes of their own. Monocart adds all three up, by the build's source maps.
 */

import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { CoverageReportOptions } from "monocart-coverage-reports";
import { defineConfig } from "vitest/config";
import { nodeProject } from "../vitest.config.js";
import { inRoot, root } from "./support/paths.js";

const COUNTS = process.env.NODE_V8_COVERAGE ?? "";

function isIn(folder: string, url: string): boolean {
  return url.startsWith(`${pathToFileURL(inRoot(folder)).href}/`);
}

function isMappedBuild(url: string): boolean {
  return isIn("dist", url) && existsSync(new URL(`${url}.map`));
}

/** A process that is killed may leave half a file, which Monocart could not read. */
function dropBrokenCounts(): void {
  for (const name of readdirSync(COUNTS)) {
    try {
      JSON.parse(readFileSync(join(COUNTS, name), "utf8"));
    } catch {
      rmSync(join(COUNTS, name));
    }
  }
}

const coverageReportOptions: CoverageReportOptions = {
  name: "linrex",
  outputDir: inRoot("build/coverage/typescript"),
  reports: ["v8", "lcovonly", ["console-details", { skipPercent: 100, metrics: ["lines"] }]],
  dataDir: COUNTS,
  // Only Vitest's own entries have a `startOffset`, without which those of the source cannot be read.
  entryFilter: (entry) =>
    isMappedBuild(entry.url) || (isIn("ts", entry.url) && "startOffset" in entry),
  sourceFilter: (path) => path.startsWith("ts/"),
  onEntry(entry) {
    if (isMappedBuild(entry.url)) {
      // Node ran the file as it is, and not as Vite would rewrite it.
      const file = fileURLToPath(entry.url);
      entry.source = readFileSync(file, "utf8");
      entry.sourceMap = JSON.parse(readFileSync(`${file}.map`, "utf8")) as unknown;
      entry.scriptOffset = 0;
    }
    return Promise.resolve();
  },
};

const coverage = {
  enabled: true,
  provider: "custom",
  customProviderModule: "vitest-monocart-coverage",
  reportsDirectory: inRoot("build/coverage/vitest"),
  reportOnFailure: true,
  coverageReportOptions,
} as const;

/** These run copies of the package, in browsers and other folders, where nothing is counted. */
const UNCOUNTED = ["tests/playground/**", "tests/{packaging,weight,bench}.test.ts"];

export default defineConfig({
  root,
  test: {
    ...nodeProject,
    exclude: [...nodeProject.exclude, ...UNCOUNTED],
    maxWorkers: "100%",
    reporters: ["default", { onTestRunEnd: dropBrokenCounts }],
    coverage,
  },
});
