/** The flags that choose the files and their order. */

import type { Settings } from "../settings.js";
import { readChoice, readCount, readSize } from "../values.js";
import { type RgFlag, sets } from "./flag.js";

type Walk = Settings["walk"];
type WalkSwitch = { [Key in keyof Walk]-?: boolean extends Walk[Key] ? Key : never }[keyof Walk];

const SORT_KEYS = ["none", "path", "modified", "accessed", "created"] as const;
const IGNORE_SOURCES: WalkSwitch[] = [
  "ignoreDot",
  "ignoreVcs",
  "ignoreExclude",
  "ignoreGlobal",
  "ignoreParent",
];

function setsWalk(keys: WalkSwitch[], value: boolean): Pick<RgFlag, "apply" | "undo"> {
  return {
    apply: (s) => keys.forEach((key) => (s.walk[key] = value)),
    undo: (s) => keys.forEach((key) => (s.walk[key] = !value)),
  };
}

function sortBy({ walk }: Settings, value: string, reverse: boolean): void {
  const key = readChoice(value, SORT_KEYS);
  walk.sort = key === "none" ? undefined : key;
  walk.reverse = key !== "none" && reverse;
}

function liftRestriction(s: Settings): void {
  const level = ++s.unrestricted;
  if (level === 1) for (const key of IGNORE_SOURCES) s.walk[key] = false;
  else if (level === 2) s.walk.hidden = true;
  else if (level === 3) s.binary = "search";
  else throw new Error("it can be given three times at most");
}

export const fileFlags: RgFlag[] = [
  {
    short: "g",
    long: "glob",
    value: "GLOB",
    summary: "Search only files that match; ! excludes.",
    details: `Globs are written as in .gitignore, and may hold {a,b}. They outrank every other
      filter, and of several that match, the last one counts.`,
    apply: (s, glob) => s.globs.push(glob),
  },
  {
    long: "iglob",
    value: "GLOB",
    summary: "As --glob, but ignoring case.",
    apply: (s, glob) => s.caseInsensitiveGlobs.push(glob),
  },
  {
    long: "glob-case-insensitive",
    negation: "no-glob-case-insensitive",
    summary: "Ignore case in every --glob.",
    ...sets("globCaseInsensitive"),
  },
  {
    short: "t",
    long: "type",
    value: "TYPE",
    summary: "Search only files of this type.",
    details: "It may be repeated. --type-list shows the types, and all stands for every one.",
    apply: (s, type) => s.types.push(type),
  },
  {
    short: "T",
    long: "type-not",
    value: "TYPE",
    summary: "Skip files of this type.",
    apply: (s, type) => s.types.push(`!${type}`),
  },
  {
    long: "type-add",
    value: "SPEC",
    summary: "Add a glob to a type, as in web:*.vue.",
    details: "web:include:html,css adds the globs of other types. It lasts for this run.",
    apply: (s, spec) => s.typeChanges.push(["add", spec]),
  },
  {
    long: "type-clear",
    value: "TYPE",
    summary: "Forget the globs of a type.",
    apply: (s, type) => s.typeChanges.push(["clear", type]),
  },
  {
    short: ".",
    long: "hidden",
    negation: "no-hidden",
    summary: "Search names that begin with a dot too.",
    details: "That includes .git.",
    ...setsWalk(["hidden"], true),
  },
  {
    short: "L",
    long: "follow",
    negation: "no-follow",
    summary: "Follow symbolic links.",
    details: "Loops and broken links are reported.",
    ...setsWalk(["followLinks"], true),
  },
  {
    short: "d",
    long: "max-depth",
    aliases: ["maxdepth"],
    value: "NUM",
    summary: "Go at most this deep below each path.",
    details: "With 1, only a directory's own files are searched.",
    apply: (s, value) => (s.walk.maxDepth = readCount(value)),
  },
  {
    long: "max-filesize",
    value: "SIZE",
    summary: "Skip files larger than this, such as 10M.",
    apply: (s, value) => (s.walk.maxFileSize = readSize(value)),
  },
  {
    long: "one-file-system",
    negation: "no-one-file-system",
    summary: "Stay on the file system of each path.",
    ...setsWalk(["oneFileSystem"], true),
  },
  {
    long: "sort",
    value: "KEY",
    choices: SORT_KEYS,
    summary: "Sort files by path, modified, accessed or created.",
    details: "With none, the default, they come as their directories list them.",
    apply: (s, key) => sortBy(s, key, false),
  },
  {
    long: "sortr",
    value: "KEY",
    choices: SORT_KEYS,
    summary: "As --sort, but backward.",
    apply: (s, key) => sortBy(s, key, true),
  },
  {
    long: "sort-files",
    negation: "no-sort-files",
    summary: "An old name for --sort=path.",
    apply: (s) => sortBy(s, "path", false),
    undo: (s) => sortBy(s, "none", false),
  },
];

export const ignoreFlags: RgFlag[] = [
  {
    short: "u",
    long: "unrestricted",
    summary: "Filter less: -u, -uu or -uuu.",
    details: "The first is --no-ignore, the second adds --hidden, and the third --binary.",
    apply: liftRestriction,
  },
  {
    long: "no-ignore",
    negation: "ignore",
    summary: "Obey no ignore files but those of --ignore-file.",
    ...setsWalk(IGNORE_SOURCES, false),
  },
  {
    long: "no-ignore-dot",
    negation: "ignore-dot",
    summary: "Do not obey .ignore and .rgignore.",
    ...setsWalk(["ignoreDot"], false),
  },
  {
    long: "no-ignore-vcs",
    negation: "ignore-vcs",
    summary: "Do not obey .gitignore or git's other rules.",
    ...setsWalk(["ignoreVcs"], false),
  },
  {
    long: "no-ignore-exclude",
    negation: "ignore-exclude",
    summary: "Do not obey .git/info/exclude.",
    ...setsWalk(["ignoreExclude"], false),
  },
  {
    long: "no-ignore-global",
    negation: "ignore-global",
    summary: "Do not obey git's core.excludesFile.",
    ...setsWalk(["ignoreGlobal"], false),
  },
  {
    long: "no-ignore-parent",
    negation: "ignore-parent",
    summary: "Do not obey ignore files above the paths.",
    ...setsWalk(["ignoreParent"], false),
  },
  {
    long: "no-require-git",
    negation: "require-git",
    summary: "Obey git's rules outside a repository too.",
    ...setsWalk(["requireGit"], false),
  },
  {
    long: "ignore-file",
    value: "FILE",
    summary: "Obey this ignore file too.",
    details: `Its globs start from the working directory. It yields to the ignore files in the
      tree, and to later ones given so.`,
    apply: (s, path) => s.ignoreFiles.push(path),
  },
  {
    long: "no-ignore-files",
    negation: "ignore-files",
    summary: "Disregard every --ignore-file.",
    ...sets("readsIgnoreFiles", false),
  },
  {
    long: "ignore-file-case-insensitive",
    negation: "no-ignore-file-case-insensitive",
    summary: "Ignore case in the globs of ignore files.",
    ...setsWalk(["ignoreFileCaseInsensitive"], true),
  },
];
