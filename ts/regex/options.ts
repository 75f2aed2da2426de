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
export const SYNTAXES = ["rust", "re2", "perl", "ecmascript", "posix-basic", "posix-extended"];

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

/** Shared, so that a regex without options is quick to make. */
export const NO_OPTIONS: Options = Object.freeze({});
const DEFAULTS = toSettings({});

type AllOptions = Options & {
  [SHORTCUTS]?: number;
  [WITHIN_LINES]?: { terminator: number; refusesTerminator: boolean };
};

export function settingsOf(options: AllOptions | undefined): Settings {
  return options === undefined ? DEFAULTS : toSettings(options);
}

/** The same outside line search, where `crlf` and `lineTerminator` have no lines to cut. */
export function settingsOfRegex(options: AllOptions): Settings {
  if (options === NO_OPTIONS) return DEFAULTS;
  const settings = toSettings(options);
  const { syntax, literal, wholeLine, crlf, lineTerminator = LINE_FEED } = options;
  if (syntax === "ecmascript" && !literal && !wholeLine && (crlf || lineTerminator !== LINE_FEED))
    throw cannotObey(crlf ? "crlf" : "lineTerminator", "ECMAScript has its own line terminators");
  return settings;
}

/** Refuses an option that is on, but that the dialect or `literal` would pass over. */
function checkObeyed(options: Options): void {
  const { syntax = "rust", literal, unicode = true } = options;
  if (literal) {
    if (options.ignoreWhitespace) throw cannotObey("ignoreWhitespace", "literal is on");
    return;
  }
  if (options.octal && (syntax === "ecmascript" ? unicode : syntax.startsWith("posix")))
    throw cannotObey(
      "octal",
      `${syntax} has no octal escapes${syntax === "ecmascript" ? " with unicode on" : ""}`,
    );
  if (syntax !== "ecmascript") return;
  if (options.ignoreWhitespace) throw cannotObey("ignoreWhitespace", "ECMAScript has no flag x");
  if (options.bytes && !unicode) throw cannotObey("bytes", "ECMAScript cannot name a byte");
}

function cannotObey(name: keyof Options, reason: string): TypeError {
  return new TypeError(`the option ${name} cannot be obeyed, since ${reason}`);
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
  checkObeyed(options);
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
