/** Prints at most a line for each file: its count, or its path. With -q it prints nothing. */

import type { Output } from "../../output.js";
import type { Config } from "../config.js";
import { PathPrinter } from "./path.js";
import type { Outcome, Printer } from "./printer.js";

export class SummaryPrinter implements Printer {
  readonly needs: "count" | "spans";
  readonly printsRawLines = false;
  readonly leastMatches = 1;
  readonly #config: Config;
  readonly #output: Output;
  readonly #path: PathPrinter;
  readonly #countsMatches: boolean;

  constructor(config: Config, output: Output, spansLines: boolean) {
    this.#config = config;
    this.#output = output;
    this.#path = new PathPrinter(config, output);
    this.#countsMatches =
      config.mode === "count-matches" || (config.mode === "count" && spansLines);
    this.needs = this.#countsMatches || config.stats ? "spans" : "count";
  }

  begin(path: string): void {
    this.#path.set(path);
  }

  line(): void {
    // The stats say all that it needs.
  }

  gap(): void {
    // No lines are printed, so nothing comes between them.
  }

  end({ stats, binaryOffset, skipsBinary }: Outcome): boolean {
    const { mode, quiet, includeZero, withFilename, nullAfterPath, lineEnd } = this.#config;
    // A count of only the start of a file would mislead.
    const isSkipped = skipsBinary && binaryOffset !== undefined;
    const hasMatch = stats.matchedLines > 0 && !isSkipped;
    const isSuccess = hasMatch !== (mode === "files-without-match");
    if (quiet || isSkipped) return isSuccess;
    const output = this.#output;
    if (mode === "count" || mode === "count-matches") {
      if (!hasMatch && !includeZero) return false;
      if (withFilename) {
        this.#path.printLinked();
        output.text(nullAfterPath ? "\0" : ":");
      }
      output.number(this.#countsMatches ? stats.matches : stats.matchedLines);
      output.text(lineEnd);
    } else if (isSuccess) {
      this.#path.printLinked();
      output.text(nullAfterPath ? "\0" : lineEnd);
    }
    return isSuccess;
  }
}
