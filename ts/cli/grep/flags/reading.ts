/** The flags that choose the files and say how they are read. */

import { linesOf, oneOf } from "../values.js";
import { type GrepFlag, set } from "./flag.js";

const BINARY_FILES = ["binary", "text", "without-match"] as const;
const DIRECTORIES = ["read", "recurse", "skip"] as const;
const DEVICES = ["read", "skip"] as const;

export const fileFlags: GrepFlag[] = [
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
