/** The flags that give the patterns and say what matches them. */

import type { Settings } from "../settings.js";
import { readChoice, readCount, readSize } from "../values.js";
import { type RgFlag, sets } from "./flag.js";

const ENGINES = ["default", "pcre2", "auto"] as const;
const EDITS = ["0", "1", "2", "3"];

function choosesEngine(engine: Settings["engine"]): Pick<RgFlag, "apply" | "undo"> {
  return { apply: (s) => (s.engine = engine), undo: (s) => (s.engine = "default") };
}

export const patternFlags: RgFlag[] = [
  {
    short: "e",
    long: "regexp",
    value: "PATTERN",
    summary: "Search for this pattern.",
    details: `It may begin with a dash. Given several times, a line matches if any pattern does.
      With -e or -f, every operand is a path.`,
    apply: (s, text) => s.patterns.push({ text }),
  },
  {
    short: "f",
    long: "file",
    value: "FILE",
    summary: "Search for each line of this file.",
    details: `An empty line matches everything. The file may be UTF-8 or UTF-16, with any line
      ends. A FILE of - is standard input.`,
    apply: (s, file) => s.patterns.push({ file }),
  },
  {
    long: "and",
    value: "PATTERN",
    summary: "Select only lines that match this pattern too.",
    details: `It may be given several times, and is read as the other patterns are. Its matches are
      shown like theirs, but --replace leaves them alone.`,
    apply: (s, text) => s.required.push(text),
  },
  {
    long: "not",
    value: "PATTERN",
    summary: "Leave out lines that match this pattern.",
    details:
      "It may be given several times. With -v, the lines that would be left out are selected.",
    apply: (s, text) => s.excluded.push(text),
  },
  {
    short: "F",
    long: "fixed-strings",
    negation: "no-fixed-strings",
    summary: "Take the patterns for plain text.",
    ...sets("fixedStrings"),
  },
  {
    short: "i",
    long: "ignore-case",
    summary: "Match upper and lower case alike.",
    details: "Of -i, -s and -S, the last one counts.",
    apply: (s) => (s.letterCase = "insensitive"),
  },
  {
    short: "s",
    long: "case-sensitive",
    summary: "Tell upper from lower case (the default).",
    apply: (s) => (s.letterCase = "sensitive"),
  },
  {
    short: "S",
    long: "smart-case",
    summary: "Ignore case unless a pattern has a capital.",
    details: "Only literal characters count, so \\W is no capital.",
    apply: (s) => (s.letterCase = "smart"),
  },
  {
    long: "ignore-diacritics",
    negation: "no-ignore-diacritics",
    summary: "Match letters with and without accents alike.",
    details: "Then cafe finds café, and the other way round. It cannot go with --no-unicode.",
    ...sets("ignoreDiacritics"),
  },
  {
    long: "max-edits",
    value: "NUM",
    choices: EDITS,
    summary: "Allow up to this many typos in a match: 0 to 3.",
    details: `An edit inserts, deletes or replaces one character, or swaps two neighbours. Where
      matches overlap, the one with the fewest edits wins.`,
    apply: (s, value) =>
      (s.maxEdits = ([undefined, 1, 2, 3] as const)[Number(readChoice(value, EDITS))]),
  },
  {
    short: "w",
    long: "word-regexp",
    summary: "Match only with no word character on either side.",
    details: "Of -w and -x, the last one counts.",
    apply: (s) => (s.boundary = "word"),
  },
  {
    short: "x",
    long: "line-regexp",
    summary: "Match only whole lines.",
    apply: (s) => (s.boundary = "line"),
  },
  {
    long: "no-unicode",
    negation: "unicode",
    summary: "Match bytes, with ASCII's classes and cases.",
    ...sets("unicode", false),
  },
  {
    short: "P",
    long: "pcre2",
    negation: "no-pcre2",
    summary: "Read the patterns in Perl's syntax.",
    details: `That adds back-references, atomic groups, recursion and \\K. A pattern that cannot run
      in linear time runs on a backtracker, and a search that takes it too many steps is an error.`,
    ...choosesEngine("pcre2"),
  },
  {
    long: "engine",
    value: "ENGINE",
    choices: ENGINES,
    summary: "Choose the syntax: default, pcre2 or auto.",
    details: "pcre2 is -P. auto turns to it for patterns that the default syntax refuses.",
    apply: (s, value) => (s.engine = readChoice(value, ENGINES)),
  },
  {
    long: "regex-size-limit",
    value: "SIZE",
    summary: "Refuse patterns that compile to more than this.",
    details: "A SIZE is in bytes, or ends in K, M or G.",
    apply: (s, value) => (s.regexSizeLimit = readSize(value)),
  },
  {
    long: "dfa-size-limit",
    value: "SIZE",
    summary: "Bound the cache of each automaton.",
    details: "It affects speed and memory, and never the results.",
    apply: (s, value) => (s.dfaSizeLimit = readSize(value)),
  },
  {
    long: "auto-hybrid-regex",
    negation: "no-auto-hybrid-regex",
    summary: "An old name for --engine=auto.",
    ...choosesEngine("auto"),
  },
  {
    long: "no-pcre2-unicode",
    negation: "pcre2-unicode",
    summary: "An old name for --no-unicode.",
    ...sets("unicode", false),
  },
];

export const lineFlags: RgFlag[] = [
  {
    short: "v",
    long: "invert-match",
    negation: "no-invert-match",
    summary: "Select the lines that do not match.",
    ...sets("invert"),
  },
  {
    short: "m",
    long: "max-count",
    value: "NUM",
    summary: "Leave a file after this many matching lines.",
    details: "The context after the last of them is still printed.",
    apply: (s, value) => (s.maxCount = readCount(value)),
  },
  {
    long: "stop-on-nonmatch",
    summary: "Leave a file after its first run of matches.",
    details: "That suits sorted files. It turns -U off.",
    apply: (s) => Object.assign(s, { stopOnNonmatch: true, multiline: false }),
  },
  {
    short: "U",
    long: "multiline",
    negation: "no-multiline",
    summary: "Let a match span lines.",
    details: `Each file is then read whole, if the pattern can match a line's end. It turns
      --stop-on-nonmatch off.`,
    apply: (s) => Object.assign(s, { multiline: true, stopOnNonmatch: false }),
    undo: (s) => (s.multiline = false),
  },
  {
    long: "multiline-dotall",
    negation: "no-multiline-dotall",
    summary: "With -U, let a dot match a line's end.",
    ...sets("multilineDotAll"),
  },
  {
    long: "crlf",
    negation: "no-crlf",
    summary: "Take CR LF for one line end.",
    details: "Then $ matches before the CR. Of this and --null-data, the last one counts.",
    apply: (s) => (s.lineEnd = "\r\n"),
    undo: (s) => (s.lineEnd = s.lineEnd === "\r\n" ? "\n" : s.lineEnd),
  },
  {
    long: "null-data",
    summary: "Take NUL for the end of a line.",
    details: "No file then counts as binary.",
    apply: (s) => (s.lineEnd = "\0"),
  },
];
