/** Runs a program with a file as its standard input, and reads what it prints. */

import type { ChildProcess } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { describeOsError } from "../../node/os-error.js";
import { toOsPath } from "../../node/os-text.js";

export type Chunks = AsyncIterable<Uint8Array>;

const MAX_STDERR_LENGTH = 64 << 10;

interface ProgramOptions {
  /** What messages call the program. */
  readonly name: string;
  /** Anything on standard error is a failure, whatever the exit status. */
  readonly failsOnWarning?: boolean;
}

/** A failure is thrown after all of the output. */
export async function* outputOf(
  [program, ...args]: readonly string[],
  path: string,
  { name, failsOnWarning = false }: ProgramOptions,
): Chunks {
  const input = openSync(toOsPath(path), "r");
  let child: ChildProcess;
  try {
    const { spawn } = process.getBuiltinModule("node:child_process");
    child = spawn(program, args, { stdio: [input, "pipe", "pipe"] });
  } finally {
    closeSync(input);
  }
  let stderr = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    if (stderr.length < MAX_STDERR_LENGTH) stderr += text;
  });
  const failure = new Promise<Error | undefined>((resolve) => {
    child.on("error", (cause) => {
      resolve(new Error(`cannot start ${name}: ${describeOsError(cause)}`, { cause }));
    });
    child.on("close", (status, signal) => {
      const ending = `${name} failed with ${signal ?? `status ${String(status)}`}`;
      if (status !== 0) resolve(new Error(`${ending}\n${stderr}`.trimEnd()));
      else resolve(failsOnWarning && stderr !== "" ? new Error(stderr.trim()) : undefined);
    });
  });
  try {
    if (child.stdout) yield* child.stdout as Chunks;
    const error = await failure;
    if (error) throw error;
  } finally {
    // The search may be over before the program is.
    child.kill();
    child.stderr?.destroy();
  }
}
