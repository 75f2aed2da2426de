/** `npm run bench:programs`: published libraries on `LinearRegExp` against `RegExp`. */

import { buildCode } from "../../build/index.js";
import { runScript, ScriptError } from "../../support/programs.js";
import { chooseFrom, parseFlags } from "../flags.js";
import { writeBlocks } from "../report/docs.js";
import { comparePrograms } from "./compare.js";
import { PROGRAMS } from "./programs.js";
import { programsReport } from "./report.js";
import { RUNTIMES } from "./runtimes.js";

const PROGRAM_NAMES = PROGRAMS.map(({ name }) => name);
const RUNTIME_NAMES = Object.keys(RUNTIMES) as (keyof typeof RUNTIMES)[];

const USAGE = `Usage: npm run bench:programs -- [OPTION]...

  --programs A,B   from ${PROGRAM_NAMES.join(", ")}
  --runtimes A,B   from ${RUNTIME_NAMES.join(", ")}
  --quick          one short turn at each
  --no-build       measure dist/ as it is
  --write          after a whole run, rewrite its table in docs/performance.md`;

await runScript(async () => {
  const switches = ["quick", "no-build", "write", "help"] as const;
  const flags = parseFlags(process.argv.slice(2), ["programs", "runtimes"], switches, USAGE);
  if (flags.help) {
    console.log(USAGE);
    return;
  }
  if (flags.write && (flags.programs || flags.runtimes || flags.quick))
    throw new ScriptError("--write needs a whole run: no --programs, --runtimes or --quick");
  const names = chooseFrom(PROGRAM_NAMES, flags.programs, "--programs");
  const programs = PROGRAMS.filter(({ name }) => names.includes(name));
  const runtimes = chooseFrom(RUNTIME_NAMES, flags.runtimes, "--runtimes").map((r) => RUNTIMES[r]);

  if (!flags["no-build"]) await buildCode();
  const report = programsReport(programs, await comparePrograms(programs, runtimes, flags.quick));
  console.log(report);
  if (flags.write) await writeBlocks({ programs: report });
});
