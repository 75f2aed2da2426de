import { resolve } from "node:path";
import { callerFolder, inRoot } from "../support/paths.js";
import { outputOf, ScriptError } from "../support/programs.js";
import { ALL_ENGINES, type EngineName, PORTABLE_ENGINES } from "./engines.js";
import { chooseFrom, parseFlags } from "./flags.js";

export const USAGE = `Usage: npm run bench -- [OPTION]...

  --filter REGEX   only the cases whose names match; "footprint" names size and start-up,
                   and "programs/marked" one of the libraries of npm run bench:programs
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
  const { help, filter, engines, rebar, node, ...switches } = parseFlags(
    args,
    ["filter", "engines", "rebar", "node"],
    ["quick", "chromium", "profile", "write", "help"],
    USAGE,
  );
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
    engines: quick && !engines ? PORTABLE_ENGINES : chooseFrom(available, engines, "--engines"),
    rebar: rebarFolder ? resolve(callerFolder, rebarFolder) : inRoot("../shared/rebar"),
    node: node && findNode(node),
  };
}

function parseFilter(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new ScriptError(`--filter: ${(error as Error).message}`);
  }
}

function findNode(program: string): string {
  const path = outputOf(program, ["--print", "process.execPath"], { cwd: callerFolder });
  if (path) return path;
  throw new ScriptError(`--node: ${program} does not run`);
}
