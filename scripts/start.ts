/** `npm start`: builds what is out of date, then runs `linrex` where the user typed the command. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { commandFile } from "./build/entries.js";
import { buildCode } from "./build/index.js";
import { callerFolder, inRoot } from "./support/paths.js";
import { runScript } from "./support/programs.js";

type Exit = [status: number, signal: null] | [status: null, signal: NodeJS.Signals];

await runScript(async () => {
  await buildCode();
  const args = [inRoot(commandFile("linrex")), ...process.argv.slice(2)];
  const command = spawn(process.execPath, args, { cwd: callerFolder, stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => command.kill(signal));
  }
  const [status, signal] = (await once(command, "exit")) as Exit;
  process.exitCode = signal === null ? status : 128 + constants.signals[signal];
});
