/** The table with a row for each case. Its widths are set first, so rows can print as they come. */

import { ENGINE_HEADINGS, type EngineName, isLinrex } from "../engines.js";
import { isMeasurement, type Outcome } from "../job.js";
import { type CaseResult, speedOf } from "../results.js";
import type { Case } from "../suites/case.js";
import { type Column, formatHead, formatMs, formatRatio, formatRow } from "./format.js";

const FIGURE_WIDTH = 8;

export interface CaseTable {
  head: string;
  row: (result: CaseResult) => string;
}

export function caseTable(cases: Case[], engines: EngineName[]): CaseTable {
  const compared = engines.includes("v8") ? engines.filter(isLinrex) : [];
  const headings = [
    ...engines.map((engine) => ENGINE_HEADINGS[engine]),
    ...compared.map((engine) => `${ENGINE_HEADINGS[engine]} vs V8`),
  ];
  const columns: Column[] = [
    { heading: "Case", width: Math.max(4, ...cases.map(({ name }) => name.length)), align: "left" },
    ...headings.map((heading): Column => {
      return { heading, width: Math.max(FIGURE_WIDTH, heading.length), align: "right" };
    }),
  ];
  return {
    head: formatHead(columns),
    row(result) {
      const times = engines.map((engine) => formatOutcome(result.outcomes[engine]));
      const speeds = compared.map((engine) => speedOf(result, engine, "v8"));
      const ratios = speeds.map((speed) => (speed === undefined ? "" : formatRatio(speed)));
      return formatRow(columns, [result.name, ...times, ...ratios]);
    },
  };
}

function formatOutcome(outcome: Outcome | undefined): string {
  if (!outcome) return "";
  if (isMeasurement(outcome)) return formatMs(outcome.ms);
  const cells = { unsupported: "", error: "error", "too slow": "too slow", "wrong count": "wrong" };
  return cells[outcome.failure];
}

export interface Trouble {
  engine: EngineName;
  description: string;
}

/** Why a cell holds no time, for each engine that tried. */
export function troublesIn(cases: CaseResult[], engines: EngineName[]): Trouble[] {
  return engines.flatMap((engine) =>
    cases.flatMap(({ name, outcomes: { [engine]: outcome } }) => {
      if (!outcome || isMeasurement(outcome) || outcome.failure === "unsupported") return [];
      const detail = outcome.detail.replace(/\s+/g, " ").slice(0, 160);
      return { engine, description: `${engine} on ${name}: ${detail}` };
    }),
  );
}
