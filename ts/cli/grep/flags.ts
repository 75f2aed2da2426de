/** The flags of `linrex-grep`, which are those of GNU grep 3. */

import { strerror } from "../../node/os-error.js";
import type { Command, Flag } from "../command.js";
import { DOCUMENTS } from "../documents.js";
import { readPatternFile } from "../patterns.js";
import type { Settings } from "./settings.js";

export const NAME = "linrex-grep";

const BINARY_FILES = ["binary", "text", "without-match"] as const;
const DIRECTORIES = ["read", "recurse", "skip"] as const;
const DEVICES = ["read", "skip"] as const;
const COLOR_WORDS = {
  never: ["never", "no", "none"],
  always: ["always", "yes", "force"],
  auto: ["auto", "tty", "if-tty", ""],
};

type Apply = Flag<Settings>["apply"];

const set =
  (changes: Partial<Settings>): Apply =>
  (settings) =>
    void Object.assign(settings, changes);

const useMatcher =
  (matcher: Settings["matcher"]): Apply =>
  (settings) => {
    if ((settings.matcher ??= matcher) !== matcher)
      throw new Error("conflicting matchers specified");
  };

const setContext =
  (side: "before" | "after" | "context") =>
  (settings: Settings, value: string): void => {
    const count = integerOf(value);
    if (!(count >= 0)) throw new Error(`${value}: invalid context length argument`);
    settings[side] = count;
  };

/** As C reads one: after any blanks and a sign. Otherwise NaN. */
function integerOf(text: string): number {
  const signed = text.trimStart();
  const digits = signed.slice(signed.startsWith("-") || signed.startsWith("+") ? 1 : 0);
  const isDecimal = digits !== "" && Array.from(digits).every((char) => char >= "0" && char <= "9");
  return isDecimal ? Number(signed) : NaN;
}

function oneOf<Choice extends string>(
  choices: readonly Choice[],
  value: string,
  flag: string,
): Choice {
  const choice = choices.find((choice) => choice === value);
  if (choice !== undefined) return choice;
  throw new Error(`invalid argument '${value}' for '${flag}': choose from ${choices.join(", ")}`);
}

function linesOf(file: string): string[] {
  try {
    return readPatternFile(file);
  } catch (error) {
    throw new Error(`${file}: ${strerror(error)}`, { cause: error });
  }
}

function addPatterns(settings: Settings, patterns: readonly string[]): void {
  settings.patterns ??= [];
  for (const pattern of patterns) settings.patterns.push(pattern);
}

const patterns: Flag<Settings>[] = [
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

const files: Flag<Settings>[] = [
  {
    short: "r",
    long: "recursive",
    summary: "Search folders, and skip the links in them.",
    details: "With no FILE, this searches the working directory.",
    apply: set({ directories: "recurse" }),
  },
  {
    short: "R",
    long: "dereference-recursive",
    summary: "Search folders, and follow the links in them.",
    apply: set({ directories: "recurse", followsLinks: true }),
  },
  {
    short: "d",
    long: "directories",
    value: "ACTION",
    choices: DIRECTORIES,
    summary: "For a folder: read (an error), recurse or skip.",
    apply: (settings, value) => {
      const longer = DIRECTORIES.filter((action) => action.startsWith(value));
      const action = longer.length === 1 ? longer[0] : value;
      settings.directories = oneOf(DIRECTORIES, action, "--directories");
    },
  },
  {
    short: "D",
    long: "devices",
    value: "ACTION",
    choices: DEVICES,
    summary: "For a device, pipe or socket: read or skip.",
    details: "By default, those that -r finds in a folder are skipped and all others are read.",
    apply: (settings, value) => (settings.devices = oneOf(DEVICES, value, "--devices")),
  },
  {
    long: "include",
    value: "GLOB",
    summary: "Search the files whose name matches.",
    details:
      "The last --include or --exclude that matches decides. If none does, a file is searched " +
      "unless the first of them is --include.",
    apply: (settings, glob) => settings.fileRules.push({ glob, includes: true }),
  },
  {
    long: "exclude",
    value: "GLOB",
    summary: "Skip the files whose name matches.",
    details: "For an operand, GLOB may match all of it, or all that follows one of its slashes.",
    apply: (settings, glob) => settings.fileRules.push({ glob, includes: false }),
  },
  {
    long: "exclude-from",
    value: "FILE",
    summary: "Take each line of FILE as an --exclude.",
    apply: (settings, file) => {
      for (const glob of linesOf(file).map((line) => line.trimEnd())) {
        if (glob !== "") settings.fileRules.push({ glob, includes: false });
      }
    },
  },
  {
    long: "exclude-dir",
    value: "GLOB",
    summary: "Skip the folders whose name matches.",
    apply: (settings, glob) => {
      while (glob.length > 1 && glob.endsWith("/")) glob = glob.slice(0, -1);
      settings.directoryRules.push({ glob, includes: false });
    },
  },
  {
    long: "binary-files",
    value: "TYPE",
    choices: BINARY_FILES,
    summary: "For binary data: binary, text or without-match.",
    details:
      "A file with a NUL byte is binary, and so is a line that is not valid in the locale. By " +
      "default such lines are not printed, and a message says that the file matches.",
    apply: (settings, value) =>
      (settings.binaryFiles = oneOf(BINARY_FILES, value, "--binary-files")),
  },
  {
    short: "a",
    long: "text",
    summary: "Print binary data like any text.",
    apply: set({ binaryFiles: "text" }),
  },
  {
    short: "I",
    summary: "Take a binary file to have no match.",
    apply: set({ binaryFiles: "without-match" }),
  },
  {
    short: "z",
    long: "null-data",
    summary: "Lines end in NUL, in the input and the output.",
    apply: set({ terminator: 0 }),
  },
  {
    short: "U",
    long: "binary",
    summary: "No effect: carriage returns are always kept.",
    apply: set({}),
  },
  {
    short: "u",
    long: "unix-byte-offsets",
    summary: "No effect: offsets always count every byte.",
    apply: set({}),
  },
];

const output: Flag<Settings>[] = [
  {
    short: "o",
    long: "only-matching",
    summary: "Print each match that is not empty on its own.",
    apply: set({ onlyMatching: true }),
  },
  {
    short: "c",
    long: "count",
    summary: "Print how many lines each file has selected.",
    apply: set({ counts: true }),
  },
  {
    short: "l",
    long: "files-with-matches",
    summary: "Name the files that have a selected line.",
    apply: set({ lists: "matching" }),
  },
  {
    short: "L",
    long: "files-without-match",
    summary: "Name the files that have none.",
    apply: set({ lists: "others" }),
  },
  {
    short: "q",
    long: "quiet",
    aliases: ["silent"],
    summary: "Print nothing; succeed at the first selected line.",
    apply: set({ isQuiet: true }),
  },
  {
    short: "s",
    long: "no-messages",
    summary: "Say nothing of files that cannot be read.",
    apply: set({ hidesErrors: true }),
  },
  {
    long: "color",
    aliases: ["colour"],
    value: "WHEN",
    isValueOptional: true,
    choices: Object.keys(COLOR_WORDS),
    summary: "Colour the output: never, always or auto.",
    details: "With no WHEN it is auto, which colours a terminal. GREP_COLORS sets the colours.",
    apply: (settings, value) => {
      const whens = ["never", "always", "auto"] as const;
      const when = whens.find((when) => COLOR_WORDS[when].includes(value.toLowerCase()));
      settings.color = oneOf(whens, when ?? value, "--color");
    },
  },
  {
    long: "line-buffered",
    summary: "Hold no output back.",
    apply: set({ isLineBuffered: true }),
  },
];

const prefixes: Flag<Settings>[] = [
  {
    short: "H",
    long: "with-filename",
    summary: "Begin with the file's name.",
    details: "This is the default for several files, and in a folder.",
    apply: set({ namesFiles: true }),
  },
  {
    short: "h",
    long: "no-filename",
    summary: "Leave the file's name out.",
    apply: set({ namesFiles: false }),
  },
  {
    long: "label",
    value: "NAME",
    summary: "Call the standard input NAME.",
    apply: (settings, value) => (settings.label = value),
  },
  {
    short: "Z",
    long: "null",
    summary: "End each file's name with NUL.",
    apply: set({ endsNamesWithNul: true }),
  },
  {
    short: "n",
    long: "line-number",
    summary: "Add the line's number, from 1.",
    apply: set({ numbersLines: true }),
  },
  {
    short: "b",
    long: "byte-offset",
    summary: "Add the offset of the line, or with -o the match.",
    apply: set({ showsOffsets: true }),
  },
  {
    short: "T",
    long: "initial-tab",
    summary: "Pad the numbers, and put a tab before the text.",
    apply: set({ alignsTabs: true }),
  },
];

const context: Flag<Settings>[] = [
  {
    short: "A",
    long: "after-context",
    value: "NUM",
    summary: "Print NUM lines after each selected one.",
    apply: setContext("after"),
  },
  {
    short: "B",
    long: "before-context",
    value: "NUM",
    summary: "Print NUM lines before each selected one.",
    apply: setContext("before"),
  },
  {
    short: "C",
    long: "context",
    value: "NUM",
    summary: "Print NUM lines on either side. -NUM does too.",
    apply: setContext("context"),
  },
  {
    long: "group-separator",
    value: "TEXT",
    summary: "Print TEXT between groups of lines, and not --.",
    apply: (settings, value) => (settings.groupSeparator = value),
  },
  {
    long: "no-group-separator",
    summary: "Print nothing between groups of lines.",
    apply: set({ groupSeparator: undefined }),
  },
];

const about: Flag<Settings>[] = [
  { long: "help", summary: "Print this help.", apply: set({ document: "help" }) },
  {
    short: "V",
    long: "version",
    summary: "Print the version.",
    apply: set({ document: "version" }),
  },
  {
    long: "generate",
    value: "KIND",
    choices: DOCUMENTS,
    summary: "Print the manual page or a shell's completions.",
    details: `KIND is one of ${DOCUMENTS.join(", ")}.`,
    apply: (settings, value) => (settings.document = oneOf(DOCUMENTS, value, "--generate")),
  },
];

export const GREP: Command<Settings> = {
  name: NAME,
  style: "gnu",
  purpose: "print the lines that match, as GNU grep does",
  usage: ["[OPTION]... PATTERNS [FILE]..."],
  introduction:
    "Prints the lines of each FILE that match one of PATTERNS, which has a pattern on each line. " +
    "With no FILE, or for -, it reads standard input. The options are GNU grep's.",
  groups: [
    { title: "Patterns", flags: patterns },
    { title: "Files", flags: files },
    { title: "Output", flags: output },
    { title: "Before each line", flags: prefixes },
    { title: "Context", flags: context },
    { title: "About", flags: about },
  ],
  sections: [
    {
      title: "Environment",
      text:
        "The first of LC_ALL, LC_CTYPE and LANG that is set names the locale. If that is a UTF-8 " +
        "one, patterns match characters, with Unicode's classes and cases. Otherwise they match bytes." +
        "\n\nGREP_COLORS holds settings such as ms=01;32:fn=34. With POSIXLY_CORRECT, options end " +
        "at the first operand.",
    },
    {
      title: "Exit status",
      text: "0 if a line was selected, 1 if none was, and 2 after an error, unless -q found a line.",
    },
  ],
  applyNumber: setContext("context"),
};
