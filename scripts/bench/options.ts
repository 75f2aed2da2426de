import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { callerFolder, inRoot } from "../support/paths.js";
import { outputOf, ScriptError } from "../support/programs.js";
import { ALL_ENGINES, type EngineName, PORTABLE_ENGINES } from "./engines.js";

export const USAGE = `Usage: npm run bench -- [OPTION]...

  --filter REGEX   only the cases whose names match; "footprint" names size and start-up
  --engines A,B    from ${ALL_ENGINES.join(", ")}
                   (linrex searches strings; resident is linrex on a Haystack;
                   regexp is LinearRegExp)
  --quick          short measurements, by default of ${PORTABLE_ENGINES.join(", ")}
  --rebar FOLDER   benchmarks in rebar's layout (else $LINREX_REBAR, else ../shared/rebar)
  --node PROGRAM   run linrex and RegExp under another Node
  --chromium       run linrex and RegExp in Chromium
  --profile        write build/ENGINE.cpuprofile; LINREX_PROFILE=1 names the Wasm's functions
  --write          after a whole run, rewrite its figures in docs/performance.md and the chart`;

export interface Options {
  filter: RegExp;
  engines: EngineName[];
  quick: boolean;
  rebar: string;
  node: string | undefined;
  chromium: boolean;
  profile: boolean;
  write: boolean;
}

/** `undefined` if the user only asks for help. */
export function parseOptions(args: string[]): Options | undefined {
  const { help, filter, engines, rebar, node, ...switches } = parseFlags(args);
  if (help) return undefined;
  const { quick, chromium, profile, write } = switches;
  if (node && chromium) throw new ScriptError("choose one of --node and --chromium");
  if (write && (filter || engines || quick || profile)) {
    throw new ScriptError(
      "--write needs a whole run: no --filter, --engines, --quick or --profile",
    );
  }
  const available = node || chromium ? PORTABLE_ENGINES : ALL_ENGINES;
  const rebarFolder = rebar ?? process.env.LINREX_REBAR;
  return {
    ...switches,
    filter: parseFilter(filter ?? ""),
    engines: engines ? parseEngines(engines, available) : quick ? PORTABLE_ENGINES : available,
    rebar: rebarFolder ? resolve(callerFolder, rebarFolder) : inRoot("../shared/rebar"),
    node: node && findNode(node),
  };
}

function parseFlags(args: string[]) {
  const text = { type: "string" } as const;
  const off = { type: "boolean", default: false } as const;
  const texts = { filter: text, engines: text, rebar: text, node: text };
  const switches = { quick: off, chromium: off, profile: off, write: off, help: off };
  try {
    return parseArgs({ args, options: { ...texts, ...switches } }).values;
  } catch (error) {
    throw new ScriptError(`${(error as Error).message}\n\n${USAGE}`);
  }
}

function parseFilter(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new ScriptError(`--filter: ${(error as Error).message}`);
  }
}

function parseEngines(list: string, available: EngineName[]): EngineName[] {
  const names = list.split(",");
  const unknown = names.find((name) => !available.includes(name as EngineName));
  if (unknown === undefined) return available.filter((name) => names.includes(name));
  throw new ScriptError(`--engines: "${unknown}" is not one of ${available.join(", ")}`);
}

function findNode(program: string): string {
  const path = outputOf(program, ["--print", "process.execPath"], { cwd: callerFolder });
  if (path) return path;
  throw new ScriptError(`--node: ${program} does not run`);
}
