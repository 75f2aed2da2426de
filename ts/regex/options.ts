/** Checks the caller's options, and packs those of a pattern for Wasm. */

import { NONE } from "../binding/instance.js";
import type { Settings } from "../binding/program.js";
import { checkBoolean, checkChoice, checkCount, checkKeys } from "./check.js";
import type { LimitOptions, Options } from "./types.js";

/** In the order of their bits, as crate/src/wasm_settings.rs reads them. */
const FLAGS = [
  "caseInsensitive",
  "smartCase",
  "multiLine",
  "dotAll",
  "crlf",
  "swapGreed",
  "ignoreWhitespace",
  "octal",
  "literal",
  "wholeWord",
  "wholeLine",
  "unicode",
  "bytes",
  "longest",
] as const;
const LIMITS = ["nestLimit", "sizeLimit", "cacheLimit", "backtrackLimit"] as const;
export const LIMIT_KEYS: readonly (keyof Options)[] = [...LIMITS, "resultLimit"];
export const OPTION_KEYS: readonly (keyof Options)[] = [
  "syntax",
  ...FLAGS,
  "unicodeSets",
  "lineTerminator",
  ...LIMIT_KEYS,
];

/** In the order of their numbers. The next one is ECMAScript's `v` flag. */
const SYNTAXES = ["rust", "re2", "perl", "ecmascript", "posix-basic", "posix-extended"];

const LONGEST_FLAG = 1 << FLAGS.indexOf("longest");
const DEFAULT_FLAGS = 1 << FLAGS.indexOf("unicode");
const BYTES_FLAG = 1 << FLAGS.indexOf("bytes");
export const LINE_FEED = 10;
/** A greater limit in bytes would not leave room for the text in a 32-bit address space. */
const MAX_LIMIT = 1 << 30;
const ALL_SHORTCUTS = -1;

/** The key of an option for tests alone: the bits of crate/src/shortcuts.rs that are on. */
export const SHORTCUTS = Symbol("shortcuts");

/** The key of an option for line search alone: no match may leave its line. */
export const WITHIN_LINES = Symbol("withinLines");
const WITHIN_LINES_FLAG = 1 << FLAGS.length;
const REFUSES_TERMINATOR_FLAG = WITHIN_LINES_FLAG << 1;

const DEFAULTS = toSettings({});

type AllOptions = Options & {
  [SHORTCUTS]?: number;
  [WITHIN_LINES]?: { terminator: number; refusesTerminator: boolean };
};

export function settingsOf(options: AllOptions | undefined): Settings {
  return options === undefined ? DEFAULTS : toSettings(options);
}

/** A plain copy of the options of a pattern, without other keys or those that are `undefined`. */
export function ownOptions(options: Options): Options {
  const own: Record<string, unknown> = {};
  for (const key of OPTION_KEYS) if (options[key] !== undefined) own[key] = options[key];
  return own;
}

export function takesOnlyBytes([flags]: Settings): boolean {
  return (flags & BYTES_FLAG) !== 0;
}

function toSettings(options: AllOptions): Settings {
  checkKeys(options, OPTION_KEYS);
  const syntax =
    options.syntax === undefined ? "rust" : checkChoice("syntax", options.syntax, SYNTAXES);
  let flags = DEFAULT_FLAGS | (syntax.startsWith("posix") ? LONGEST_FLAG : 0);
  FLAGS.forEach((name, bit) => {
    const value = options[name];
    if (value !== undefined)
      flags = checkBoolean(name, value) ? flags | (1 << bit) : flags & ~(1 << bit);
  });
  const [nestLimit, sizeLimit, cacheLimit, backtrackLimit] = LIMITS.map((name) =>
    options[name] === undefined ? NONE : Math.min(MAX_LIMIT, checkCount(name, options[name])),
  );
  const { lineTerminator = LINE_FEED, [SHORTCUTS]: shortcuts = ALL_SHORTCUTS } = options;
  const { unicodeSets = false, resultLimit = 0 } = options;
  checkCount("resultLimit", resultLimit);
  if (
    checkBoolean("unicodeSets", unicodeSets) &&
    (syntax !== "ecmascript" || options.unicode === false)
  )
    throw new TypeError('the option unicodeSets needs syntax: "ecmascript", with unicode on');
  const lines = options[WITHIN_LINES];
  if (lines) flags |= WITHIN_LINES_FLAG | (lines.refusesTerminator ? REFUSES_TERMINATOR_FLAG : 0);
  return [
    flags,
    checkCount("lineTerminator", lineTerminator, 0xff) | ((lines?.terminator ?? 0) << 8),
    nestLimit,
    sizeLimit,
    cacheLimit,
    shortcuts,
    unicodeSets ? SYNTAXES.length : SYNTAXES.indexOf(syntax),
    backtrackLimit,
  ];
}

export function limitOf(options: LimitOptions | undefined): number {
  if (options === undefined) return Infinity;
  checkKeys(options, ["limit"]);
  return options.limit === undefined ? Infinity : checkCount("limit", options.limit);
}
