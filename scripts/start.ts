/** `npm start`: builds what is out of date, then runs `linrex` where the user typed the command. */

import { commandFile } from "./build/entries.js";
import { buildCode } from "./build/index.js";
import { callerFolder, inRoot } from "./support/paths.js";
import { handOver, runScript } from "./support/programs.js";

await runScript(async () => {
  await buildCode();
  await handOver([inRoot(commandFile("linrex")), ...process.argv.slice(2)], callerFolder);
});
