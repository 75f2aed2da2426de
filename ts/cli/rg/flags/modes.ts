/** The flags that ask for something other than lines, and those about the command itself. */

import { DOCUMENTS } from "../../documents.js";
import type { Settings } from "../settings.js";
import { readChoice } from "../values.js";
import { type RgFlag, sets } from "./flag.js";

function setsMode(mode: Settings["mode"]): RgFlag["apply"] {
  return (s) => (s.mode = mode);
}

const asks: RgFlag["apply"] = (s, _, name) => (s.infoFlag = name as Settings["infoFlag"]);

export const reportFlags: RgFlag[] = [
  {
    short: "c",
    long: "count",
    summary: "Print how many lines match in each file.",
    details: "With -o, or with -U and a pattern that can span lines, it counts matches.",
    apply: setsMode("count"),
  },
  {
    long: "count-matches",
    summary: "Print how many matches each file has.",
    apply: setsMode("count-matches"),
  },
  {
    long: "include-zero",
    negation: "no-include-zero",
    summary: "Print counts of 0 too.",
    ...sets("includeZero"),
  },
  {
    short: "l",
    long: "files-with-matches",
    summary: "Print the paths of the files that match.",
    apply: setsMode("files-with-matches"),
  },
  {
    long: "files-without-match",
    summary: "Print the paths of the files that do not.",
    apply: setsMode("files-without-match"),
  },
  {
    long: "json",
    negation: "no-json",
    summary: "Print JSON Lines, in ripgrep's format.",
    details: `Each line is a message of type begin, match, context, end or summary. Text that is not
      UTF-8 comes as "bytes", in Base64.`,
    apply: setsMode("json"),
    undo: (s) => (s.mode = s.mode === "json" ? "lines" : s.mode),
  },
  {
    short: "q",
    long: "quiet",
    summary: "Print nothing, and stop at the first match.",
    ...sets("quiet"),
  },
  {
    long: "stats",
    negation: "no-stats",
    summary: "End with the totals of matches, files and time.",
    ...sets("stats"),
  },
  {
    long: "files",
    summary: "List the files that would be searched.",
    apply: setsMode("files"),
  },
  {
    long: "type-list",
    summary: "List the file types and their globs.",
    apply: setsMode("type-list"),
  },
];

export const otherFlags: RgFlag[] = [
  {
    long: "no-messages",
    negation: "messages",
    summary: "Do not report files that cannot be read.",
    details: "They still make the exit status 2.",
    ...sets("messages", false),
  },
  {
    long: "no-ignore-messages",
    negation: "ignore-messages",
    summary: "Do not report faults in ignore files.",
    ...sets("ignoreMessages", false),
  },
  {
    long: "debug",
    summary: "Say why each skipped file is skipped.",
    ...sets("debug"),
  },
  {
    long: "trace",
    summary: "The same as --debug.",
    ...sets("debug"),
  },
  {
    long: "no-config",
    summary: "Do not read the configuration file.",
    ...sets("readsConfigFile", false),
  },
  {
    long: "generate",
    value: "KIND",
    choices: DOCUMENTS,
    summary: "Print the manual page or a shell's completions.",
    details: `KIND is one of ${DOCUMENTS.join(", ")}.`,
    apply: (s, kind) => (s.mode = readChoice(kind, DOCUMENTS)),
  },
  {
    short: "h",
    long: "help",
    summary: "Print help: brief with -h, full with --help.",
    apply: asks,
  },
  { short: "V", long: "version", summary: "Print the version.", apply: asks },
  { long: "pcre2-version", summary: "Say what stands in for PCRE2.", apply: asks },
];
