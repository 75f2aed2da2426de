/** Resolves the defaults that depend on other flags or the terminal, into data that workers can take. */

import { statusOf } from "../../node/listing.js";
import type { FileEntry } from "../../node/walker.js";
import { STANDARD_INPUT, STDOUT } from "../blocking.js";
import { isTerminal } from "../process.js";
import { type Palette, paletteOf } from "./print/colors.js";
import { withMachine } from "./print/hyperlink.js";
import type { Settings } from "./settings.js";

/** ripgrep maps up to this many named files into memory, and then checks less of them for NUL. */
const MAX_MAPPED_FILES = 10;

export interface Config extends Readonly<Settings> {
  readonly heading: boolean;
  readonly withFilename: boolean;
  readonly lineNumber: boolean;
  readonly column: boolean;
  readonly before: number;
  readonly after: number;
  readonly passthru: boolean;
  /** `undefined` for no colours and no links. */
  readonly palette: Palette | undefined;
  readonly isLineBuffered: boolean;
  /** Past the start of a file, a NUL counts only in a line that is reported. */
  readonly isMapped: boolean;
  /** ripgrep would use one thread, with which its output differs in small ways. */
  readonly isSerial: boolean;
}

export function isInput({ path, depth }: FileEntry): boolean {
  return depth === 0 && path === STANDARD_INPUT;
}

export function nameOf(file: FileEntry): string {
  return isInput(file) ? "<stdin>" : file.path;
}

/** Whether no lines are printed. */
export function isSummary({ mode, quiet }: Config): boolean {
  return quiet || (mode !== "lines" && mode !== "json");
}

export function resolveConfig(settings: Readonly<Settings>, paths: readonly string[]): Config {
  const { context, vimgrep, quiet } = settings;
  const toTerminal = isTerminal(STDOUT);
  const statuses = paths
    .slice(0, MAX_MAPPED_FILES)
    .map((path) => (path === STANDARD_INPUT ? undefined : statusOf(path)));
  const isOneFile = paths.length === 1 && !statuses[0]?.isDirectory();
  const isOnlyInput = paths.length === 1 && paths[0] === STANDARD_INPUT;
  const column = settings.column ?? vimgrep;
  const mode = modeOf(settings);
  const numbersByDefault = mode === "json" || column || vimgrep || (toTerminal && !isOnlyInput);
  const hasColor =
    settings.color === "auto" ? toTerminal && wantsColor() : settings.color !== "never";
  const { before, after, both = 0 } = context === "passthru" ? {} : context;
  return {
    ...settings,
    mode,
    binary: settings.lineEnd === "\0" ? "text" : settings.binary,
    stats: settings.stats || mode === "json",
    heading: !vimgrep && (settings.heading ?? toTerminal),
    withFilename: settings.withFilename ?? (vimgrep || !isOneFile),
    lineNumber: !quiet && (settings.lineNumber ?? numbersByDefault),
    column,
    before: before ?? both,
    after: after ?? both,
    passthru: context === "passthru",
    palette: hasColor ? paletteOf(settings.colorChanges) : undefined,
    hyperlink: hasColor ? withMachine(settings.hyperlink, settings.hostnameCommand) : [],
    isLineBuffered: settings.buffering === undefined ? toTerminal : settings.buffering === "line",
    isMapped:
      settings.mmap ??
      (paths.length > 0 &&
        paths.length <= MAX_MAPPED_FILES &&
        statuses.every((status) => status?.isFile())),
    isSerial: settings.threads === 1 || settings.walk.sort !== undefined || isOneFile,
  };
}

function modeOf({ mode, invert, onlyMatching }: Settings): Settings["mode"] {
  if (mode !== "count" && mode !== "count-matches") return mode;
  if (mode === "count-matches" && invert) return "count";
  return onlyMatching ? "count-matches" : mode;
}

function wantsColor(): boolean {
  const { TERM, NO_COLOR } = process.env;
  const isCapable = TERM === undefined ? process.platform === "win32" : TERM !== "dumb";
  return isCapable && NO_COLOR === undefined;
}
