/**
 * Rewrites the figures in docs/performance.md. Each block of them lies between `<!-- bench:NAME -->`
 * and `<!-- /bench:NAME -->`; a block that the page lacks is added at its end.
 */

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { inRoot } from "../../support/paths.js";
import { announce } from "../../support/programs.js";
import type { Options } from "../options.js";
import type { Results } from "../results.js";
import { caseTable } from "./cases.js";
import { drawChart } from "./chart.js";
import { summaryTables } from "./summary.js";

export async function writeDocs(
  results: Results,
  setting: string,
  options: Options,
): Promise<void> {
  mkdirSync(inRoot("docs"), { recursive: true });
  const summary = (flag: string) =>
    [`Measured by \`npm run bench${flag}\` on ${setting}.`, ...summaryTables(results)].join("\n\n");
  if (options.chromium) {
    await writeBlocks({ chromium: summary(" -- --chromium") });
  } else if (options.node) {
    await writeBlocks({ "other-node": summary(" -- --node PROGRAM") });
  } else {
    await writeBlocks({ summary: summary(""), cases: casesBlock(results) });
    writeFileSync(inRoot("docs/performance.svg"), drawChart(results.cases));
    announce("drew docs/performance.svg");
  }
}

/** The summary speaks for the scaling cases. */
function casesBlock({ cases, engines }: Results): string {
  const listed = cases.filter(({ suite }) => suite !== "scaling");
  const { head, row } = caseTable(listed, engines);
  return [head, ...listed.map(row)].join("\n");
}

export async function writeBlocks(
  blocks: Record<string, string>,
  path = "docs/performance.md",
): Promise<void> {
  const file = inRoot(path);
  let page = existsSync(file) ? readFileSync(file, "utf8") : "# Performance\n";
  for (const [name, figures] of Object.entries(blocks)) {
    const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
    const block = [open, figures, close].join("\n\n");
    const old = new RegExp(`${open}.*?${close}`, "s");
    page = old.test(page) ? page.replace(old, () => block) : `${page}\n${block}\n`;
  }
  writeFileSync(file, await format(page, { ...(await resolveConfig(file)), filepath: file }));
  announce(`rewrote the figures in ${path}`);
}
