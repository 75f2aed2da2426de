/** What a search tells whoever prints its results. */

import type { Line } from "../line.js";
import type { Stats } from "./stats.js";

/** How the search of one file went. */
export interface Outcome {
  readonly stats: Stats;
  /** The offset of the NUL that showed the file to be binary. */
  readonly binaryOffset: number | undefined;
  /** Binary data was to end the search, and not merely to be noted. */
  readonly skipsBinary: boolean;
}

export interface Printer {
  /** The least that it has to be told: how many lines match, which, or also where in them. */
  readonly needs: "count" | "lines" | "spans";
  /** It prints lines as they are, so it must be given none with binary data. */
  readonly printsRawLines: boolean;
  /** The matches that a selected line with no spans counts for, as with -v. */
  readonly leastMatches: number;
  begin(path: string): void;
  line(line: Line): void;
  /** Lines are left out here, between groups of context. */
  gap(): void;
  /** Returns whether the file counts as a success for the exit status. */
  end(outcome: Outcome): boolean;
}
