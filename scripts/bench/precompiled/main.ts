/** `npm run bench:precompiled`: both layouts beside `Regex`. `--only NAME` leaves the docs alone. */

import { parseArgs } from "node:util";
import { buildCode } from "../../build/index.js";
import { announce, runScript } from "../../support/programs.js";
import { downloadOf } from "../download.js";
import { writeBlocks } from "../report/docs.js";
import { formatBytes, formatMs, formatRatio, formatTable } from "../report/format.js";
import { describeMachine } from "../report/setting.js";
import { geometricMean } from "../statistics.js";
import { precompiledCases } from "./cases.js";
import type { Measured } from "./measure.js";

await runScript(async () => {
  const { values } = parseArgs({ options: { only: { type: "string" } } });
  await buildCode();
  // It imports the package, which has only now been built.
  const { measure } = await import("./measure.js");
  const cases = precompiledCases().filter(({ name }) => name.includes(values.only ?? ""));
  const results = cases.map((each) => {
    announce(`measuring ${each.name}`);
    return measure(each);
  });
  const figures = [await setting(), speedTable(results), costTable(results)].join("\n\n");
  console.log(figures);
  if (values.only === undefined)
    await writeBlocks({ precompiled: figures }, "docs/precompiling.md");
});

async function setting(): Promise<string> {
  const runtime = formatBytes(await downloadOf("linrex/runtime", "PrecompiledRegex"));
  const engine = formatBytes(await downloadOf("linrex", "Regex"));
  return [
    `Measured by \`npm run bench:precompiled\` on ${describeMachine()}; Node ${process.versions.node}.`,
    `Minified and gzipped with its Wasm, \`PrecompiledRegex\` is ${runtime} and \`Regex\` is ${engine}.`,
  ].join("\n");
}

function speedTable(results: Measured[]): string {
  const inputs = ["fromStrings", "fromBytes"] as const;
  const speedUp = (times: number[], layout: number) => times[0] / times[layout];
  const rows = results.map((result) => [
    result.name,
    ...inputs.flatMap((input) => [
      formatMs(result[input][0]),
      ...[1, 2].map((layout) => formatRatio(speedUp(result[input], layout))),
    ]),
  ]);
  const means = inputs.flatMap((input) => [
    "",
    ...[1, 2].map((layout) =>
      formatRatio(geometricMean(results.map((result) => speedUp(result[input], layout)))),
    ),
  ]);
  const headings = [
    "Search",
    "`Regex`, strings",
    "Dense",
    "Sparse",
    "`Regex`, bytes",
    "Dense",
    "Sparse",
  ];
  return formatTable(headings, [...rows, ["Geometric mean", ...means]], [1, 2, 3, 4, 5, 6]);
}

function costTable(results: Measured[]): string {
  const rows = results.map(({ name, load, sizes }) => [
    name,
    ...load.map(formatMs),
    ...sizes.map(({ stored, gzipped }) => `${formatBytes(stored)} (${formatBytes(gzipped)})`),
  ]);
  const headings = [
    "Load and size",
    "`Regex`",
    "Dense",
    "Sparse",
    "Dense (gzipped)",
    "Sparse (gzipped)",
  ];
  return formatTable(headings, rows, [1, 2, 3, 4, 5]);
}
