/** The flags that give the patterns and say what matches them. */

import type { Settings } from "../settings.js";
import { integerOf, linesOf } from "../values.js";
import { type GrepFlag, set } from "./flag.js";

const useMatcher =
  (matcher: Settings["matcher"]): GrepFlag["apply"] =>
  (settings) => {
    if ((settings.matcher ??= matcher) !== matcher)
      throw new Error("conflicting matchers specified");
  };

function addPatterns(settings: Settings, patterns: readonly string[]): void {
  settings.patterns ??= [];
  for (const pattern of patterns) settings.patterns.push(pattern);
}

export const patternFlags: GrepFlag[] = [
  {
    short: "G",
    long: "basic-regexp",
    summary: "Use POSIX's basic syntax, which is the default.",
    apply: useMatcher("basic"),
  },
  {
    short: "E",
    long: "extended-regexp",
    summary: "Use POSIX's extended syntax.",
    apply: useMatcher("extended"),
  },
  {
    short: "F",
    long: "fixed-strings",
    aliases: ["fixed-regexp"],
    summary: "Take the patterns as plain text.",
    apply: useMatcher("fixed"),
  },
  { short: "P", long: "perl-regexp", summary: "Use Perl's syntax.", apply: useMatcher("perl") },
  {
    short: "e",
    long: "regexp",
    value: "PATTERNS",
    summary: "Search for these too, one to a line.",
    details: "With this flag or -f, every operand is a file.",
    apply: (settings, value) => addPatterns(settings, value.split("\n")),
  },
  {
    short: "f",
    long: "file",
    value: "FILE",
    summary: "Search for each line of FILE; - is the input.",
    details: "It may have a byte order mark or CRLF, and may be UTF-16.",
    apply: (settings, file) => addPatterns(settings, linesOf(file)),
  },
  {
    short: "iy",
    long: "ignore-case",
    negation: "no-ignore-case",
    summary: "Match letters in either case.",
    apply: set({ ignoresCase: true }),
    undo: (settings) => (settings.ignoresCase = false),
  },
  {
    short: "w",
    long: "word-regexp",
    summary: "Allow no word character next to a match.",
    apply: set({ matchesWords: true }),
  },
  {
    short: "x",
    long: "line-regexp",
    summary: "A match must be the whole line.",
    apply: set({ matchesLines: true }),
  },
  {
    short: "v",
    long: "invert-match",
    summary: "Select the lines that have no match.",
    apply: set({ inverts: true }),
  },
  {
    short: "m",
    long: "max-count",
    value: "NUM",
    summary: "Leave each file after NUM selected lines.",
    details: "Their context still follows. A negative NUM sets no limit.",
    apply: (settings, value) => {
      const count = integerOf(value);
      if (Number.isNaN(count)) throw new Error("invalid max count");
      settings.maxCount = count < 0 ? Infinity : count;
    },
  },
];
