/** The flags that say what is printed. */

import { DOCUMENTS } from "../../documents.js";
import type { Settings } from "../settings.js";
import { integerOf, oneOf } from "../values.js";
import { type GrepFlag, set } from "./flag.js";

const COLOR_WORDS = {
  never: ["never", "no", "none"],
  always: ["always", "yes", "force"],
  auto: ["auto", "tty", "if-tty", ""],
};

export const setContext =
  (side: "before" | "after" | "context") =>
  (settings: Settings, value: string): void => {
    const count = integerOf(value);
    if (!(count >= 0)) throw new Error(`${value}: invalid context length argument`);
    settings[side] = count;
  };

export const outputFlags: GrepFlag[] = [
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

export const prefixFlags: GrepFlag[] = [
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

export const contextFlags: GrepFlag[] = [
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

export const aboutFlags: GrepFlag[] = [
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
