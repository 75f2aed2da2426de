/** Tells the user of faults that do not end the run, and remembers them for the exit status. */

import { messageIn, type Spelling } from "../../errors.js";
import { describeOsError } from "../../node/os-error.js";
import type { FileEntry, SkippedEntry } from "../../node/walker.js";
import { printError } from "../process.js";
import { nameOf, type Config } from "./config.js";

export const NAME = "linrex";

const AS_FLAGS: Spelling = {
  sizeLimit: "raise --regex-size-limit",
  backtracking: "add --pcre2 (-P)",
  perlBacktracking: "add --pcre2 (-P)",
  perlSyntax: "add --pcre2 (-P)",
  rustSyntax: "drop --pcre2 (-P) for set operators",
  unicode: "drop --no-unicode",
  inlineUnicode: "in Rust's syntax wrap it in `(?u:...)`",
  byteDot: "write `.`, with --no-unicode",
  exact: "drop --max-edits",
  keepDiacritics: "drop --ignore-diacritics",
  acrossLines: "add --multiline (-U)",
};

/** `barred` overrides the advice on flags that the others rule out. */
export function inTermsOfFlags(error: unknown, barred?: Spelling): string {
  return messageIn({ ...AS_FLAGS, ...barred }, error) ?? describeOsError(error);
}

export function describeFailure(file: FileEntry, error: unknown): string {
  return `${nameOf(file)}: ${inTermsOfFlags(error)}`;
}

export class Messages {
  failures = 0;
  readonly #config: Config;

  constructor(config: Config) {
    this.#config = config;
  }

  get hasFailed(): boolean {
    return this.failures > 0;
  }

  fail(message: string): void {
    this.failures++;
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
