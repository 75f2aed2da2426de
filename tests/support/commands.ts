/** Runs commands as a user does, on files made for the test. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { rgPath } from "@vscode/ripgrep";
import { afterAll } from "vitest";
import { commandFile } from "../../scripts/build/entries.js";
import { inRoot } from "../../scripts/support/paths.js";

/** A real ripgrep 15. */
export const ripgrepPath = process.env.LINREX_RIPGREP ?? rgPath;

export function commandPath(name: "linrex" | "linrex-grep"): string {
  return inRoot(commandFile(name));
}

export interface RunOptions {
  cwd?: string;
  /** Without it, standard input is the null device. */
  input?: string | Uint8Array;
  /** Added to the environment. */
  env?: NodeJS.ProcessEnv;
}

/** The output is Latin-1, so that each character is one byte. */
export interface Ran {
  stdout: string;
  stderr: string;
  status: number | null;
}

/** An argument that is a `Buffer` need not be UTF-8. */
export async function run(
  program: string,
  args: readonly (string | Buffer)[],
  { cwd, input, env }: RunOptions = {},
): Promise<Ran> {
  const words = [...(program.endsWith(".js") ? [process.execPath] : []), program, ...args];
  const [file, ...rest] = words.every((word) => typeof word === "string")
    ? words
    : ["sh", "-c", `exec ${words.map(spellForShell).join(" ")}`];
  const child = spawn(file, rest, {
    cwd,
    env: { ...process.env, RIPGREP_CONFIG_PATH: undefined, LINREX_CONFIG_PATH: undefined, ...env },
    stdio: [input === undefined ? "ignore" : "pipe", "pipe", "pipe"],
  });
  // A command may finish without reading its input.
  child.stdin?.on("error", () => undefined).end(input);
  const ran = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name]?.setEncoding("latin1").on("data", (text: string) => (ran[name] += text));
  }
  const [status] = (await once(child, "close")) as [number | null];
  return { ...ran, status };
}

/** Node can pass only UTF-8 to a program. */
function spellForShell(word: string | Buffer): string {
  const escapes = Array.from(Buffer.from(word), (byte) => `\\${byte.toString(8)}`);
  return `"$(printf '${escapes.join("")}')"`;
}

const trees: string[] = [];

afterAll(() => {
  for (const tree of trees) rmSync(tree, { recursive: true, force: true });
});

/** A folder with these files, which lasts until the tests of the calling file are over. */
export function makeTree(files: Record<string, string | Uint8Array>): string {
  const tree = realpathSync(mkdtempSync(join(tmpdir(), "linrex-tree-")));
  trees.push(tree);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    writeFileSync(join(tree, path), content);
  }
  return tree;
}
