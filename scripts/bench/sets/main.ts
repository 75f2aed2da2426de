/** `npm run bench:sets`: a `RegexSet` against a loop over its patterns, when each text is new. */

import { buildCode } from "../../build/index.js";
import { runScript } from "../../support/programs.js";
import { parseFlags } from "../flags.js";
import { writeBlocks } from "../report/docs.js";
import { formatMs, formatRatio, formatTable } from "../report/format.js";
import { describeMachine } from "../report/setting.js";
import { setCases } from "./cases.js";

const USAGE = `npm run bench:sets -- [--filter TEXT] [--times] [--write]

  --filter TEXT  only the sets whose name has this text
  --times        the set's own time too
  --write        rewrite the figures in docs/performance.md

gitleaks' rules are read from $LINREX_PATTERNS, else from ../shared/patterns.`;

await runScript(async () => {
  const {
    filter = "",
    times,
    write,
  } = parseFlags(process.argv.slice(2), ["filter"], ["times", "write"], USAGE);
  await buildCode();
  const { measure, METHODS } = await import("./measure.js");
  const cases = setCases().filter(({ name }) => name.includes(filter));
  const rows = cases.map((setCase) => [
    setCase.name,
    ...Object.values(METHODS).map((starts) => {
      const [set, loop] = measure(starts, setCase);
      return formatRatio(loop / set) + (times ? ` (${formatMs(set)})` : "");
    }),
  ]);
  const methods = Object.keys(METHODS).map((name) => `\`${name}\``);
  const figures = methods.map((_, index) => index + 1);
  const setting = `The speed of a \`RegexSet\` against a loop over its patterns, when each text is new and with compiling included. Measured by \`npm run bench:sets\` on ${describeMachine()}.`;
  const report = `${setting}\n\n${formatTable(["Set", ...methods], rows, figures)}`;
  console.log(report);
  if (write) await writeBlocks({ sets: report });
});
