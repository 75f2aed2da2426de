/** `npm run runtimes`: runs the packed package everywhere, or in the rows whose names hold a word given. */

import { deepStrictEqual } from "node:assert";
import { buildPackage } from "../build/index.js";
import { runScript, ScriptError } from "../support/programs.js";
import { selectByName } from "../support/select.js";
import { Project } from "./project.js";
import { allRows } from "./rows.js";

await runScript(async () => {
  const rows = selectByName(allRows, process.argv.slice(2));
  await buildPackage();
  const project = new Project();
  let failures = 0;
  try {
    await project.installTarball();
    for (const row of rows) {
      try {
        deepStrictEqual(await row.run(project), row.expected);
        console.log(`ok      ${row.name}`);
      } catch (error) {
        failures++;
        console.log(`FAILED  ${row.name}\n${String(error)}`);
      }
    }
  } finally {
    project.remove();
  }
  if (failures > 0) throw new ScriptError(`${failures} of ${rows.length} rows failed`);
});
