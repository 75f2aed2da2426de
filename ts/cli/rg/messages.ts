/** Tells the user of faults that do not end the run, and remembers them for the exit status. */

import { describeOsError } from "../../node/os-error.js";
import type { FileEntry, SkippedEntry } from "../../node/walker.js";
import { printError } from "../process.js";
import { reworded } from "../wording.js";
import { nameOf, type Config } from "./config.js";

export const NAME = "linrex";

const FLAGS_FOR_OPTIONS = [
  ['set `syntax: "perl"` and `backtrackLimit`', "add --pcre2 (-P)"],
  ["set `backtrackLimit`", "add --pcre2 (-P)"],
  ['set `syntax: "rust"`', "drop --pcre2 (-P)"],
  ["set `acrossLines`", "add --multiline (-U)"],
  ["`sizeLimit`", "--regex-size-limit"],
  ["set `unicode`", "drop --no-unicode"],
] as const;

export function inTermsOfFlags(message: string): string {
  return reworded(message, FLAGS_FOR_OPTIONS);
}

export function describeFailure(file: FileEntry, error: unknown): string {
  return `${nameOf(file)}: ${inTermsOfFlags(describeOsError(error))}`;
}

export class Messages {
  hasFailed = false;
  readonly #config: Config;

  constructor(config: Config) {
    this.#config = config;
  }

  fail(message: string): void {
    this.hasFailed = true;
    if (this.#config.messages) printError(NAME, message);
  }

  /** For a fault in an ignore file. */
  warn(message: string): void {
    if (this.#config.messages && this.#config.ignoreMessages) printError(NAME, message);
  }

  debug(message: string): void {
    if (this.#config.debug) printError(NAME, `debug: ${message}`);
  }

  skipped({ path, reason, rule }: Pick<SkippedEntry<string>, "path" | "reason" | "rule">): void {
    const place = rule?.file === undefined ? "" : ` in ${rule.file}:${rule.line ?? 0}`;
    this.debug(`skipped ${path}: ${reason}${rule ? `, by ${rule.glob}${place}` : ""}`);
  }
}
