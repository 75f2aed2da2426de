/** Prints at most a line for each file: its count, or its path. With -q it prints nothing. */

import type { Output } from "../../output.js";
import type { Plan } from "../plan.js";
import { PathPrinter } from "./path.js";
import type { Outcome, Printer } from "./printer.js";

export class SummaryPrinter implements Printer {
  readonly needs: "count" | "spans";
  readonly printsRawLines = false;
  readonly leastMatches = 1;
  readonly #plan: Plan;
  readonly #output: Output;
  readonly #path: PathPrinter;
  readonly #countsMatches: boolean;

  constructor(plan: Plan, output: Output, spansLines: boolean) {
    this.#plan = plan;
    this.#output = output;
    this.#path = new PathPrinter(plan, output);
    this.#countsMatches = plan.mode === "count-matches" || (plan.mode === "count" && spansLines);
    this.needs = this.#countsMatches || plan.stats ? "spans" : "count";
  }

  begin(path: string): void {
    this.#path.set(path);
  }

  line(): void {
    // The totals say all that it needs.
  }

  gap(): void {
    // No lines are printed, so nothing comes between them.
  }

  end({ totals, binaryOffset, skipsBinary }: Outcome): boolean {
    const { mode, quiet, includeZero, withFilename, nullAfterPath, lineEnd } = this.#plan;
    // A count of only the start of a file would mislead.
    const isSkipped = skipsBinary && binaryOffset !== undefined;
    const hasMatch = totals.matchedLines > 0 && !isSkipped;
    const isSuccess = hasMatch !== (mode === "files-without-match");
    if (quiet || isSkipped) return isSuccess;
    const output = this.#output;
    if (mode === "count" || mode === "count-matches") {
      if (!hasMatch && !includeZero) return false;
      if (withFilename) {
        this.#path.printLinked();
        output.text(nullAfterPath ? "\0" : ":");
      }
      output.number(this.#countsMatches ? totals.matches : totals.matchedLines);
      output.text(lineEnd);
    } else if (isSuccess) {
      this.#path.printLinked();
      output.text(nullAfterPath ? "\0" : lineEnd);
    }
    return isSuccess;
  }
}
