/** What the command line of `linrex-grep` asks for. */

import type { DocumentKind } from "../documents.js";
import type { NameRule } from "./name-filter.js";

export class Settings {
  matcher: "basic" | "extended" | "fixed" | "perl" | undefined;
  /** Absent until a flag gives some, which may be none. */
  patterns: string[] | undefined;
  ignoresCase = false;
  matchesWords = false;
  matchesLines = false;
  inverts = false;
  maxCount = Infinity;
  terminator = 0x0a;
  binaryFiles: "binary" | "text" | "without-match" = "binary";

  directories: "read" | "recurse" | "skip" = "read";
  /** By default a device is read if it is an operand, or if links are followed. */
  devices: "read" | "skip" | undefined;
  followsLinks = false;
  readonly fileRules: NameRule[] = [];
  readonly directoryRules: NameRule[] = [];

  isQuiet = false;
  lists: "matching" | "others" | undefined;
  counts = false;
  onlyMatching = false;
  hidesErrors = false;
  isLineBuffered = false;
  color: "never" | "always" | "auto" = "never";

  /** By default files are named if there can be several. */
  namesFiles: boolean | undefined;
  endsNamesWithNul = false;
  label = "(standard input)";
  numbersLines = false;
  showsOffsets = false;
  alignsTabs = false;

  before: number | undefined;
  after: number | undefined;
  /** The default of those two. */
  context: number | undefined;
  groupSeparator: string | undefined = "--";

  /** Something to print instead of searching. */
  document: "help" | "version" | DocumentKind | undefined;
}

/** What is printed for each file. */
export type Report = "lines" | "count" | "name-if-matching" | "name-if-not" | "nothing";

export function reportOf({ isQuiet, lists, counts }: Settings): Report {
  if (isQuiet) return "nothing";
  if (lists) return lists === "matching" ? "name-if-matching" : "name-if-not";
  return counts ? "count" : "lines";
}
