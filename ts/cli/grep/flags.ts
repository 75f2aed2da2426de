/** The description of `linrex-grep`, whose flags are those of GNU grep 3. */

import type { Command } from "../command.js";
import { patternFlags } from "./flags/matching.js";
import {
  aboutFlags,
  contextFlags,
  outputFlags,
  prefixFlags,
  setContext,
} from "./flags/printing.js";
import { fileFlags } from "./flags/reading.js";
import type { Settings } from "./settings.js";

export const NAME = "linrex-grep";

export const GREP: Command<Settings> = {
  name: NAME,
  style: "gnu",
  purpose: "print the lines that match, as GNU grep does",
  usage: ["[OPTION]... PATTERNS [FILE]..."],
  introduction:
    "Prints the lines of each FILE that match one of PATTERNS, which has a pattern on each line. " +
    "With no FILE, or for -, it reads standard input. The options are GNU grep's.",
  groups: [
    { title: "Patterns", flags: patternFlags },
    { title: "Files", flags: fileFlags },
    { title: "Output", flags: outputFlags },
    { title: "Before each line", flags: prefixFlags },
    { title: "Context", flags: contextFlags },
    { title: "About", flags: aboutFlags },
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
