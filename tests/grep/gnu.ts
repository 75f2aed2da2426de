/** Runs `linrex-grep` and GNU grep alike. */

import { spawnSync } from "node:child_process";
import { commandPath, type Ran, run, type RunOptions } from "../support/commands.js";

export const LOCALES = ["C.UTF-8", "C"];

export const hasGnuGrep =
  spawnSync("grep", ["--version"], { encoding: "utf8" }).stdout.startsWith("grep (GNU grep) 3") &&
  spawnSync("grep", ["^.$"], { input: "é", env: { ...process.env, LC_ALL: LOCALES[0] } }).status ===
    0;

const CLEAN = { GREP_COLOR: undefined, GREP_COLORS: undefined, POSIXLY_CORRECT: undefined };

function inLocale(options: RunOptions): RunOptions {
  return { ...options, env: { ...CLEAN, LC_ALL: LOCALES[0], ...options.env } };
}

export function ours(args: readonly (string | Buffer)[], options: RunOptions = {}): Promise<Ran> {
  return run(commandPath("linrex-grep"), args, inLocale(options));
}

/** Ours under grep's name, and then GNU's. */
export function both(args: readonly (string | Buffer)[], options: RunOptions): Promise<Ran[]> {
  return Promise.all([ours(args, options).then(renamed), run("grep", args, inLocale(options))]);
}

/** Runs a script in which `grep` is ours, or with `isGnu` the real one. */
export async function inShell(script: string, options: RunOptions, isGnu = false): Promise<Ran> {
  const env = { ...options.env, NODE: process.execPath, OURS: commandPath("linrex-grep") };
  const alias = isGnu ? "" : 'grep() { "$NODE" "$OURS" "$@"; }; ';
  return renamed(await run("sh", ["-c", alias + script], inLocale({ ...options, env })));
}

function renamed({ stdout, stderr, status }: Ran): Ran {
  const rename = (text: string): string => text.replaceAll("linrex-grep", "grep");
  return { stdout: rename(stdout), stderr: rename(stderr), status };
}
