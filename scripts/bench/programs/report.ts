/** The table of the programs' speeds. */

import { lockedNpmVersion } from "../../setup/npm.js";
import { formatRatio, formatTable } from "../report/format.js";
import { describeMachine } from "../report/setting.js";
import { geometricMean } from "../statistics.js";
import type { Comparison } from "./compare.js";
import type { Program } from "./programs.js";

export function programsReport(programs: Program[], comparisons: Comparison[]): string {
  const columns = comparisons.flatMap(({ runtime, speeds }) => [
    { heading: `${runtime.name} ${parseInt(runtime.version)}`, values: speeds.map((s) => s.warm) },
    { heading: "Cold", values: speeds.map((s) => s.cold) },
  ]);
  const rows = programs.map(({ name, work }, index) => [
    `\`${name}\` ${lockedNpmVersion("programs", name)}`,
    work,
    ...columns.map(({ values }) => formatRatio(values[index])),
  ]);
  const means = columns.map(({ values }) => formatRatio(geometricMean(values)));
  const table = formatTable(
    ["Program", "Work", ...columns.map(({ heading }) => heading)],
    [...rows, ["Geometric mean", "", ...means]],
    columns.map((_, index) => index + 2),
  );
  const runtimes = comparisons.map(({ runtime }) => `${runtime.name} ${runtime.version}`);
  return [
    `Speed on \`LinearRegExp\` against \`RegExp\`, measured by \`npm run bench:programs\` on ${describeMachine()}; ${runtimes.join(", ")}.`,
    table,
  ].join("\n\n");
}
