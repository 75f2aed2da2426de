/** Runs the programs that the dialects are named after. Output is Latin-1: a character is a byte. */

import { spawnSync } from "node:child_process";
import { ripgrepPath } from "../support/commands.js";

type Input = string | Uint8Array;

/** What a command prints, or nothing if it fails. */
function printed(file: string, args: string[], input: Input, locale = "C"): string | undefined {
  const env = { PATH: process.env.PATH, LC_ALL: locale };
  const options = { input, env, timeout: 60_000, maxBuffer: 64 << 20 };
  const { status, stdout } = spawnSync(file, args, options);
  return status === 0 || status === 1 ? stdout.toString("latin1") : undefined;
}

export function grep(locale: string, args: string[], input: Input = ""): string | undefined {
  return printed("grep", args, input, locale);
}

export function pcre2(args: string[], input: Input): string | undefined {
  return printed(ripgrepPath, ["--no-config", "-Pan", "-Enone", ...args], input);
}

export const hasPcre2 = pcre2(["a(?=b)"], "ab\n") === "1:ab\n";
export const hasGnuGrep = grep("C", ["--version"])?.startsWith("grep (GNU grep) 3") === true;
export const hasUtf8Grep = hasGnuGrep && grep("C.UTF-8", ["-c", "^.$"], "é\n") === "1\n";

export function joinLines(lines: readonly Uint8Array[]): Buffer {
  return Buffer.concat(lines.flatMap((line) => [line, Uint8Array.of(0x0a)]));
}

/** The index of each line in the output of `-n`. */
export function linesIn(output: string | undefined): number[] | undefined {
  return output
    ?.split("\n")
    .slice(0, -1)
    .map((line) => parseInt(line) - 1);
}
