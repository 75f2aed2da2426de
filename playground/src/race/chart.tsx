/** Time against the length of the input, with both axes logarithmic. */

import { useRef } from "preact/hooks";
import { formatTime, plural } from "../ui/format.js";
import { useWidth } from "../ui/size.js";
import { type Lane, type Race, type Runner, TIME_LIMIT_MS } from "./race.js";

export const RUNNERS: Runner[] = ["linrex", "RegExp"];

const HEIGHT = 300;
const MARGIN = { top: 24, right: 20, bottom: 44, left: 64 };
const TIME_TICKS = { "0.01 ms": -2, "0.1 ms": -1, "1 ms": 0, "10 ms": 1, "100 ms": 2, "1 s": 3 };
const LENGTH_TICKS = ["1", "10", "100", "1K", "10K", "100K", "1M"];
/** As powers of ten. */
const TIME_RANGE = [-2, Math.log10(TIME_LIMIT_MS)];
const MAX_LENGTH_POWER = 6.35;

interface Scales {
  x: (length: number) => number;
  y: (ms: number) => number;
}

export function Chart({ race }: { race: Race | undefined }) {
  const host = useRef<HTMLDivElement>(null);
  const width = Math.max(useWidth(host), 240);
  const [left, right] = [MARGIN.left, width - MARGIN.right];
  const [top, bottom] = [MARGIN.top, HEIGHT - MARGIN.bottom];
  const leastPower = Math.min(5, Math.floor(Math.log10(race?.lengths[0] || 1)));
  const share = (value: number, [low, high]: number[]): number =>
    Math.min(1, Math.max(0, (Math.log10(value) - low) / (high - low)));
  const x = (length: number) =>
    left + share(length, [leastPower, MAX_LENGTH_POWER]) * (right - left);
  const y = (ms: number) => bottom - share(ms, TIME_RANGE) * (bottom - top);
  return (
    <div ref={host} class="chart">
      <svg
        role="img"
        aria-label="Time against the length of the input. The table below has the figures."
        width={width}
        height={HEIGHT}
      >
        {Object.entries(TIME_TICKS).map(([label, power]) => (
          <g class="tick" transform={`translate(0 ${y(10 ** power)})`}>
            <line x1={left} x2={right} />
            <text x={left - 8} dy="0.32em" text-anchor="end">
              {label}
            </text>
          </g>
        ))}
        {LENGTH_TICKS.slice(leastPower).map((label, index) => (
          <g class="tick" transform={`translate(${x(10 ** (leastPower + index))} 0)`}>
            <line y1={top} y2={bottom} />
            <text y={bottom + 17} text-anchor="middle">
              {label}
            </text>
          </g>
        ))}
        <text x={(left + right) / 2} y={HEIGHT - 6} text-anchor="middle">
          characters of input
        </text>
        {race &&
          RUNNERS.map((runner) => (
            <Curve runner={runner} lane={race.lanes[runner]} lengths={race.lengths} {...{ x, y }} />
          ))}
      </svg>
    </div>
  );
}

function Curve({
  runner,
  lane,
  lengths,
  x,
  y,
}: { runner: Runner; lane: Lane; lengths: number[] } & Scales) {
  const points = lane.times.map((ms, index) => [x(lengths[index]), y(ms)]);
  const stop = lane.end === "timeout" && [x(lengths[lane.times.length]), y(TIME_LIMIT_MS)];
  return (
    <g class={`curve ${runner.toLowerCase()}`}>
      <polyline points={(stop ? [...points, stop] : points).join(" ")} />
      {points.map((point, index) => (
        <g transform={`translate(${point.join(" ")})`}>
          <title>
            {`${runner}: ${formatTime(lane.times[index])} for ${plural(lengths[index], "character")}`}
          </title>
          <Marker runner={runner} />
        </g>
      ))}
      {stop && (
        <g transform={`translate(${stop.join(" ")})`}>
          <path class="cross" d="M-5,-5 L5,5 M-5,5 L5,-5" />
          <text y={-11} text-anchor="middle">
            stopped
          </text>
        </g>
      )}
    </g>
  );
}

function Marker({ runner }: { runner: Runner }) {
  return runner === "linrex" ? <circle r={3.5} /> : <rect x={-3} y={-3} width={6} height={6} />;
}

export function LegendKey({ runner }: { runner: Runner }) {
  return (
    <svg
      class={`curve ${runner.toLowerCase()}`}
      viewBox="-16 -6 32 12"
      width={32}
      aria-hidden="true"
    >
      <polyline points="-16,0 16,0" />
      <Marker runner={runner} />
    </svg>
  );
}
