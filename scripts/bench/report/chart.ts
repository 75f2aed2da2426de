/** Draws linrex's speed against V8 on each case, on a log scale, with losses to the left. */

import { type CaseResult, speedOf } from "../results.js";
import { formatRatio } from "./format.js";

const WIDTH = 860;
const PLOT = { left: 340, right: 780, top: 84 };
const ROW_HEIGHT = 17;
/** The scale is fixed so that charts can be compared. A speed beyond it stops at the edge. */
const TICKS = [0.1, 0.3, 1, 3, 10, 30, 100];

// The chart paints its own background: a page's theme need not be the one that the system prefers.
const STYLE = `
  svg { --paper: #ffffff; --ink: #1f2328; --grid: #d8dee4; --win: #3d8bdc; --loss: #e0701b }
  @media (prefers-color-scheme: dark) { svg { --paper: #0d1117; --ink: #e6edf3; --grid: #30363d } }
  text { font: 12px system-ui, sans-serif; fill: var(--ink); dominant-baseline: central }
  .title { font-size: 15px; font-weight: 600 }
  .paper { fill: var(--paper) }
  .grid { stroke: var(--grid) }
  .even { stroke: var(--ink) }
  .win { fill: var(--win) }
  .loss { fill: var(--loss) }
  .resident { fill: var(--paper); stroke: var(--ink); stroke-width: 1.5 }`;

const TITLE = "How many times as fast linrex is as V8's RegExp";

export function drawChart(cases: CaseResult[]): string {
  const rows = cases
    .flatMap((result) => {
      const speed = speedOf(result, "linrex", "v8");
      const resident = speedOf(result, "resident", "v8");
      return speed === undefined ? [] : { name: result.name, speed, resident };
    })
    .sort((a, b) => b.speed - a.speed);
  const bottom = PLOT.top + rows.length * ROW_HEIGHT;
  const height = bottom + 32;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" viewBox="0 0 ${WIDTH} ${height}">`,
    `<title>${TITLE}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect class="paper" width="${WIDTH}" height="${height}" rx="6"/>`,
    `<text class="title" x="16" y="20">${TITLE}</text>`,
    ...legend(),
    ...TICKS.flatMap((tick) => gridLine(tick, bottom)),
    ...rows.flatMap((row, index) => bar(row, PLOT.top + (index + 0.5) * ROW_HEIGHT)),
    "</svg>\n",
  ].join("\n");
}

function legend(): string[] {
  const y = 45;
  return [
    `<rect class="win" x="16" y="${y - 5}" width="16" height="10"/>`,
    label("faster, from strings", 38, y, "start"),
    `<rect class="loss" x="176" y="${y - 5}" width="16" height="10"/>`,
    label("slower, from strings", 198, y, "start"),
    `<circle class="resident" cx="346" cy="${y}" r="3.5"/>`,
    label("resident in a Haystack", 358, y, "start"),
  ];
}

function gridLine(tick: number, bottom: number): string[] {
  const x = xOf(tick);
  return [
    `<path class="${tick === 1 ? "even" : "grid"}" d="M${x} ${PLOT.top - 3}V${bottom + 3}"/>`,
    ...[PLOT.top - 13, bottom + 14].map((y) => label(formatRatio(tick), x, y, "middle")),
  ];
}

function bar(row: { name: string; speed: number; resident?: number }, y: number): string[] {
  const { name, speed, resident } = row;
  return [
    label(name, PLOT.left - 12, y, "end"),
    `<path class="${speed < 1 ? "loss" : "win"}" d="M${xOf(1)} ${y - 5}H${xOf(speed)}v10H${xOf(1)}z"/>`,
    ...(resident ? [`<circle class="resident" cx="${xOf(resident)}" cy="${y}" r="3.5"/>`] : []),
    label(formatRatio(speed), WIDTH - 16, y, "end"),
  ];
}

function label(text: string, x: number, y: number, anchor: "start" | "middle" | "end"): string {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
}

function xOf(speed: number): number {
  const [least, most] = [Math.min(...TICKS), Math.max(...TICKS)];
  const along = Math.log(speed / least) / Math.log(most / least);
  return Math.round(PLOT.left + Math.min(Math.max(along, 0), 1) * (PLOT.right - PLOT.left));
}
