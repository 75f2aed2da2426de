/** Checks the caller's options, and packs those of a pattern for Wasm. */

import { Dialect, NONE, Setting, SyntaxFlag } from "../abi/index.js";
import type { Settings } from "../binding/program.js";
import {
  checkBoolean,
  checkChoice,
  checkCount,
  checkKeys,
  checkMilliseconds,
  wrongType,
} from "../core/check.js";
import type { LimitOptions, Options } from "../core/types.js";

const FLAGS = {
  caseInsensitive: SyntaxFlag.CaseInsensitive,
  smartCase: SyntaxFlag.SmartCase,
  ignoreDiacritics: SyntaxFlag.IgnoreDiacritics,
  multiLine: SyntaxFlag.MultiLine,
  dotAll: SyntaxFlag.DotAll,
  crlf: SyntaxFlag.Crlf,
  swapGreed: SyntaxFlag.SwapGreed,
  ignoreWhitespace: SyntaxFlag.IgnoreWhitespace,
  octal: SyntaxFlag.Octal,
  literal: SyntaxFlag.Literal,
  wholeLine: SyntaxFlag.WholeLine,
  unicode: SyntaxFlag.Unicode,
  bytes: SyntaxFlag.Bytes,
  longest: SyntaxFlag.Longest,
};
const LIMITS = {
  nestLimit: Setting.NestLimit,
  sizeLimit: Setting.SizeLimit,
  cacheLimit: Setting.CacheLimit,
  backtrackLimit: Setting.BacktrackLimit,
};
const DIALECTS = {
  rust: Dialect.Rust,
  re2: Dialect.Re2,
  perl: Dialect.Perl,
  ecmascript: Dialect.Ecmascript,
  "posix-basic": Dialect.PosixBasic,
  "posix-extended": Dialect.PosixExtended,
};

const FLAG_NAMES = Object.keys(FLAGS) as (keyof typeof FLAGS)[];
const LIMIT_NAMES = Object.keys(LIMITS) as (keyof typeof LIMITS)[];
const FLAG_OF = new Map(Object.entries(FLAGS));
const LIMIT_OF = new Map(Object.entries(LIMITS));
const NO_SETTINGS = Array.from({ length: Setting.Words }, () => NONE);
export const SYNTAXES = Object.keys(DIALECTS) as (keyof typeof DIALECTS)[];
export const LIMIT_KEYS: readonly (keyof Options)[] = [...LIMIT_NAMES, "timeLimit", "resultLimit"];
export const OPTION_KEYS: readonly (keyof Options)[] = [
  "syntax",
  ...FLAG_NAMES,
  "wholeWord",
  "unicodeSets",
  "lineTerminator",
  "maxEdits",
  ...LIMIT_KEYS,
];

export const LINE_FEED = 10;
/** A greater limit in bytes would not leave room for the text in a 32-bit address space. */
const MAX_LIMIT = 1 << 30;
const MAX_EDITS = 3;
const ALL_SHORTCUTS = -1;

/** The key of an option for tests alone: the bits of `Shortcut` that are on. */
export const SHORTCUTS = Symbol("shortcuts");

/** The key of an option for line search alone: no match may leave its line. */
export const WITHIN_LINES = Symbol("withinLines");

/** The key of an option for `linrex-grep` alone: Perl's syntax as GNU grep sets PCRE2 up. */
export const AS_GREP = Symbol("asGrep");

/** The keys of options for `linrex/re2` alone: that package's syntax, and a match of all the input. */
export const AS_NODE_RE2 = Symbol("asNodeRe2");
export const WHOLE_TEXT = Symbol("wholeText");

/** Shared, so that a regex without options is quick to make. */
export const NO_OPTIONS: Options = Object.freeze({});
const DEFAULTS = toSettings({});

type AllOptions = Options & {
  [SHORTCUTS]?: number;
  [AS_GREP]?: boolean;
  [AS_NODE_RE2]?: boolean;
  [WHOLE_TEXT]?: boolean;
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
  if (options.ignoreDiacritics && options.bytes && !unicode)
    throw cannotObey("ignoreDiacritics", "with unicode off the pattern matches bytes");
  if (literal) {
    if (options.ignoreWhitespace) throw cannotObey("ignoreWhitespace", "literal is on");
    return;
  }
  if (options.octal && (syntax === "ecmascript" ? unicode : isPosix(options)))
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

export function isPosix({ syntax }: Options): boolean {
  return syntax === "posix-basic" || syntax === "posix-extended";
}

export function isLongest(options: Options): boolean {
  return options.longest ?? isPosix(options);
}

export function takesOnlyBytes(settings: Settings): boolean {
  return (settings[Setting.Flags] & SyntaxFlag.Bytes) !== 0;
}

/** `options` is a plain object. */
function toSettings(options: AllOptions): Settings {
  checkKeys(options, OPTION_KEYS);
  const syntax =
    options.syntax === undefined ? "rust" : checkChoice("syntax", options.syntax, SYNTAXES);
  let flags = SyntaxFlag.Unicode | (isLongest(options) ? SyntaxFlag.Longest : 0);
  const settings = NO_SETTINGS.slice();
  // Few options are given, so this is quicker than asking for each.
  for (const name in options) {
    const value: unknown = options[name as keyof Options];
    if (value === undefined) continue;
    const flag = FLAG_OF.get(name);
    const limit = LIMIT_OF.get(name);
    if (flag !== undefined) flags = checkBoolean(name, value) ? flags | flag : flags & ~flag;
    if (limit !== undefined) settings[limit] = Math.min(MAX_LIMIT, checkCount(name, value));
  }
  const { lineTerminator = LINE_FEED, [SHORTCUTS]: shortcuts = ALL_SHORTCUTS } = options;
  const { unicodeSets = false, resultLimit = 0, timeLimit = Infinity } = options;
  if (checkMilliseconds("timeLimit", timeLimit) < Infinity) settings[Setting.TimeLimit] = timeLimit;
  checkCount("resultLimit", resultLimit);
  if (
    checkBoolean("unicodeSets", unicodeSets) &&
    (syntax !== "ecmascript" || options.unicode === false)
  )
    throw new TypeError('the option unicodeSets needs syntax: "ecmascript", with unicode on');
  if (options.maxEdits !== undefined)
    settings[Setting.MaxEdits] = checkCount("maxEdits", options.maxEdits, MAX_EDITS);
  checkObeyed(options);
  flags |= wordFlags(options.wholeWord);
  const lines = options[WITHIN_LINES];
  if (lines) flags |= SyntaxFlag.WithinLines;
  if (lines?.refusesTerminator) flags |= SyntaxFlag.RefusesTerminator;
  if (options[AS_GREP]) flags |= SyntaxFlag.AsciiClasses | SyntaxFlag.DollarEndOnly;
  if (options[WHOLE_TEXT]) flags |= SyntaxFlag.WholeText;
  settings[Setting.Flags] = flags;
  settings[Setting.Terminators] =
    checkCount("lineTerminator", lineTerminator, 0xff) | ((lines?.terminator ?? 0) << 8);
  settings[Setting.Shortcuts] = shortcuts;
  settings[Setting.Dialect] = unicodeSets ? Dialect.EcmascriptSets : DIALECTS[syntax];
  if (options[AS_NODE_RE2]) settings[Setting.Dialect] = Dialect.NodeRe2;
  return settings;
}

function wordFlags(wholeWord: unknown = false): number {
  if (wholeWord === "edges") return SyntaxFlag.WholeWord | SyntaxFlag.OnlyWordEdges;
  if (typeof wholeWord === "boolean") return wholeWord ? SyntaxFlag.WholeWord : 0;
  throw wrongType("wholeWord", 'true, false or "edges"', wholeWord);
}

export function limitOf(options: LimitOptions | undefined): number {
  if (options === undefined) return Infinity;
  checkKeys(options, ["limit"]);
  return options.limit === undefined ? Infinity : checkCount("limit", options.limit);
}
