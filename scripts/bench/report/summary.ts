/** The summary: the figures that speak for many cases, and where the peers stand. */

import { ENGINE_HEADINGS, type EngineName } from "../engines.js";
import { isMeasurement } from "../job.js";
import { type CaseResult, msOf, type Results, speedOf } from "../results.js";
import { geometricMean } from "../statistics.js";
import { SHORT_FIELDS } from "../suites/everyday.js";
import { BARE_LITERAL, GUARDED_LITERAL } from "../suites/look-around.js";
import { SCALE } from "../suites/scaling.js";
import { formatBytes, formatMs, formatRatio, formatTable } from "./format.js";

interface Figure {
  value: number;
  note?: string;
  /** linrex failed a case, so the value leaves it out. */
  incomplete?: boolean;
}

interface Measure {
  title: string;
  format?: (value: number) => string;
  figure(results: Results): Figure | undefined;
}

type Selection = (result: CaseResult) => boolean;

const isCompile: Selection = ({ suite, job }) => suite === "rebar" && job.model === "compile";
const isSearch: Selection = ({ suite, job }) => suite === "rebar" && job.model !== "compile";
const isShortField: Selection = ({ name }) => name.startsWith(SHORT_FIELDS);

// V8 is so slow on what these two leave out that any automaton wins, which would flatter us.
const isEveryday: Selection = ({ suite, name }) =>
  suite === "everyday" && name !== "everyday/repeat/context";
const isOrdinary: Selection = (result) =>
  isSearch(result) && result.forV8 && !/\/(06-cloud-flare-redos|12-dictionary)\//.test(result.name);

const MEASURES: Measure[] = [
  {
    title: "Ordinary cases, resident, the worst against V8",
    figure: speed("worst", isOrdinary, "resident", "v8"),
  },
  {
    title: "All searches, resident, against the native `regex` crate",
    figure: speed("mean", isSearch, "resident", "native"),
  },
  {
    title: "All searches, from strings, the worst against rregex or re2",
    figure: speed("worst", isSearch, "linrex", "rregex", "re2"),
  },
  {
    title: "All searches, from strings, against rregex",
    figure: speed("mean", isSearch, "linrex", "rregex"),
  },
  {
    title: "Compiling, against rregex",
    figure: speed("mean", isCompile, "linrex", "rregex"),
  },
  {
    title: "A literal between one-character look-arounds, time against the bare literal",
    figure({ cases }) {
      const [guarded, bare] = [GUARDED_LITERAL, BARE_LITERAL].map((wanted) => {
        const result = cases.find(({ name }) => name === wanted);
        return result && msOf(result, "linrex");
      });
      return guarded && bare ? { value: guarded / bare } : undefined;
    },
  },
  {
    title: "`isMatch` on 30 characters, time against `RegExp.test`",
    figure(results) {
      const figure = speed("mean", isShortField, "linrex", "v8")(results);
      return figure && { ...figure, value: 1 / figure.value };
    },
  },
  {
    title: `Time for ${SCALE} times the haystack, all matches, the worst`,
    figure: worstScaling,
  },
  {
    title: "`Regex` in a browser bundle, with its Wasm, minified and gzipped",
    format: formatBytes,
    figure: ({ footprint }) =>
      footprint && {
        value: footprint.bundleBytes,
        note: `${formatBytes(footprint.wasmBytes)} for the file \`linrex.wasm\``,
      },
  },
  {
    title: "From `import` to the first match",
    format: formatMs,
    figure: ({ footprint }) =>
      footprint && {
        value: footprint.importMs,
        note: `${formatMs(footprint.requireMs)} by \`require\``,
      },
  },
];

/** Where each engine stands, then the measures that these results bear on. */
export function summaryTables(results: Results): string[] {
  return [standingsTable(results), measuresTable(results)].filter((table) => table !== undefined);
}

function measuresTable(results: Results): string | undefined {
  const rows = MEASURES.flatMap((measure) => {
    const figure = measure.figure(results);
    if (!figure) return [];
    const { title, format = formatRatio } = measure;
    const notes = [figure.note, figure.incomplete && "linrex failed some cases"].filter(Boolean);
    return [[title, figure.value ? format(figure.value) : "", notes.join("; ")]];
  });
  const headings = ["Measure", "Result", "Note"];
  return rows.length > 0 ? formatTable(headings, rows, [1]) : undefined;
}

function standingsTable(results: Results): string | undefined {
  const rows = results.engines
    .filter((engine) => engine !== "v8")
    .map((engine) => [
      ENGINE_HEADINGS[engine],
      ...[isOrdinary, isEveryday].map((selection) => {
        const figure = speed("mean", selection, engine, "v8")(results);
        return figure?.value ? `${formatRatio(figure.value)} (${figure.note ?? ""})` : "";
      }),
    ])
    .filter(([, ...cells]) => cells.some(Boolean));
  const headings = ["Speed against V8", "Ordinary cases", "Everyday cases"];
  return rows.length > 0 ? formatTable(headings, rows, [1, 2]) : undefined;
}

/** The geometric mean or the least of `engine`'s speeds against the fastest of `peers`. */
function speed(
  summary: "mean" | "worst",
  selection: Selection,
  engine: EngineName,
  ...peers: EngineName[]
): Measure["figure"] {
  return ({ cases }) => {
    const compared = cases
      .filter(selection)
      .filter((result) => wasTried(result, engine))
      .filter(({ outcomes }) => peers.some((peer) => isMeasurement(outcomes[peer])));
    if (compared.length === 0) return undefined;
    const speeds = compared.flatMap((result) => {
      const value = speedOf(result, engine, ...peers);
      return value === undefined ? [] : { value, note: result.name };
    });
    const incomplete = speeds.length < compared.length;
    if (speeds.length === 0) return { value: NaN, incomplete };
    if (summary === "worst") return { ...speeds.sort((a, b) => a.value - b.value)[0], incomplete };
    const note = `${speeds.length}${incomplete ? ` of ${compared.length}` : ""} cases`;
    return { value: geometricMean(speeds.map(({ value }) => value)), note, incomplete };
  };
}

function wasTried({ outcomes }: CaseResult, engine: EngineName): boolean {
  const outcome = outcomes[engine];
  return outcome !== undefined && (isMeasurement(outcome) || outcome.failure !== "unsupported");
}

function worstScaling({ cases }: Results): Figure | undefined {
  const scaling = cases.filter(({ suite }) => suite === "scaling");
  const times = new Map(scaling.map((result) => [result.name, msOf(result, "linrex")]));
  const failed = scaling.find(({ name }) => times.get(name) === undefined);
  if (failed) return { value: NaN, note: failed.name, incomplete: true };
  const growths = scaling.flatMap(({ name }) => {
    const stem = name.slice(0, name.lastIndexOf("/"));
    const [short, long] = [times.get(`${stem}/1x`), times.get(`${stem}/${SCALE}x`)];
    return short && long ? { value: long / short, note: stem } : [];
  });
  return growths.sort((a, b) => b.value - a.value).at(0);
}
