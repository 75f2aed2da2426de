/**
 * Turns whatever may stand for patterns into strings and one set of options.
 *
 * Each pattern keeps its meaning: `[/a/i, /b/]` becomes `["(?i:a)", "b"]` in ECMAScript's syntax.
 * Where one set of options cannot serve them all, as with `[/./u, /./]`, that is a `TypeError`.
 */

import { checkObject, hasRegExpTag, wrongType } from "../core/check.js";
import { DEFINITION, type Definition } from "./definition.js";
import type { Matcher } from "./matcher.js";
import {
  isLongest,
  isPosix,
  LINE_FEED,
  LIMIT_KEYS,
  NO_OPTIONS,
  OPTION_KEYS,
  ownOptions,
} from "./options.js";
import type { Options } from "../core/types.js";

/** A string, a `RegExp`, a `Regex` or a `RegexSet`. */
export type Pattern = string | RegExp | Matcher<unknown>;
/** In a list, a `RegexSet` stands for its patterns, and each takes an index of its own. */
export type Patterns = Pattern | readonly Pattern[];

type Key = keyof Options;
type Values = Partial<Record<Key, unknown>>;

/** The options that say how a pattern is read. A regex brings them even if they were left out. */
const READING_DEFAULTS: Values = {
  syntax: "rust",
  caseInsensitive: false,
  smartCase: false,
  multiLine: false,
  dotAll: false,
  swapGreed: false,
  ignoreWhitespace: false,
  octal: false,
  literal: false,
  unicode: true,
  unicodeSets: false,
};
/** A caller may add these to a regex that was made without them. */
const OTHER_DEFAULTS: Values = {
  crlf: false,
  lineTerminator: LINE_FEED,
  ignoreDiacritics: false,
  wholeWord: false,
  wholeLine: false,
  bytes: false,
};
const INLINE_FLAGS = [
  ["caseInsensitive", "i"],
  ["multiLine", "m"],
  ["dotAll", "s"],
] as const;
/** Plain text means the same whatever these say. */
const DIALECT_KEYS: readonly Key[] = ["syntax", "unicode", "unicodeSets", "literal", "octal"];
const SPECIAL = "\\.+*?()|[]{}^$";

/**
 * Reads only the keys of `Options` from `options`. The caller refuses the keys that it does not
 * know, and `settingsOf` checks the values.
 */
export function resolvePatterns(
  patterns: unknown,
  options?: Options,
  name = "pattern",
): Definition {
  const given =
    options === undefined ? NO_OPTIONS : Object.freeze(ownOptions(checkObject("options", options)));
  if (typeof patterns === "string")
    return { patterns: [patterns], options: given, isGlobal: false };
  const isList = Array.isArray(patterns);
  const items: unknown[] = isList ? Array.from(patterns) : [patterns];
  if (items.every((item) => typeof item === "string"))
    return { patterns: items, options: given, isGlobal: false };
  const members = items.map((item, index) =>
    memberOf(item, isList ? `patterns[${index}]` : name, given),
  );
  return members.length === 1 ? members[0] : combine(members);
}

/** The same, where only one pattern will do. */
export function resolvePattern(pattern: unknown, options?: Options): Definition {
  const definition = Array.isArray(pattern) ? undefined : resolvePatterns(pattern, options);
  if (definition?.patterns.length === 1) return definition;
  throw new TypeError("pattern must be one pattern, not a list or a set of them");
}

function memberOf(item: unknown, name: string, given: Options): Definition {
  if (typeof item === "string") return { patterns: [item], options: given, isGlobal: false };
  const own = (Object(item) as { [DEFINITION]?: () => Definition })[DEFINITION]?.();
  const brought = hasRegExpTag(item) ? fromRegExp(item, name, own?.options) : own;
  if (brought === undefined)
    throw wrongType(name, "a string, a RegExp, a Regex or a RegexSet", item);
  const options: Values = { ...READING_DEFAULTS, ...brought.options };
  for (const key of OPTION_KEYS) {
    if (key in given && key in options && given[key] !== options[key]) {
      throw new TypeError(
        `the option ${show(key, given[key])} contradicts ${name}, which brings ${show(key, options[key])}`,
      );
    }
  }
  return { ...brought, options: Object.freeze({ ...given, ...options }) as Options };
}

/** The flag `d` asks for the offsets of groups, which captures always have. */
function fromRegExp({ source, flags }: RegExp, name: string, limits?: Options): Definition {
  for (const flag of flags) {
    if ("dgimsuv".includes(flag)) continue;
    const hint = flag === "y" ? ": drop it, and search with { anchored: true }" : "";
    throw new TypeError(`${name} has the flag ${flag}, which cannot be obeyed here${hint}`);
  }
  const options: Options = {
    ...limits,
    syntax: "ecmascript",
    caseInsensitive: flags.includes("i"),
    multiLine: flags.includes("m"),
    dotAll: flags.includes("s"),
    unicode: flags.includes("u") || flags.includes("v"),
    unicodeSets: flags.includes("v"),
  };
  return { patterns: [source], options, isGlobal: flags.includes("g") };
}

function combine(members: readonly Definition[]): Definition {
  // In POSIX a line feed separates two patterns.
  const special = members.some(({ options }) => isPosix(options)) ? `${SPECIAL}\n` : SPECIAL;
  const isPlain = (member: Definition) => isPlainText(member, special);
  const model = members.find((member) => !isPlain(member)) ?? members[0];
  const options: Values = { ...model.options };
  const { syntax = "rust", literal = false } = model.options;
  const hasInlineFlags = !literal && !isPosix(model.options);
  const differs = (member: Definition, key: Key) => valueOf(member, key) !== valueOf(model, key);
  const inlined = INLINE_FLAGS.filter(
    ([key]) => hasInlineFlags && members.some((member) => differs(member, key)),
  );
  for (const key of OPTION_KEYS) {
    if (inlined.some(([inline]) => inline === key)) {
      options[key] = false;
    } else if (LIMIT_KEYS.includes(key)) {
      const limits = members.flatMap((member) => member.options[key] ?? []) as number[];
      if (limits.length > 0) options[key] = limits.reduce((a, b) => Math.max(a, b));
    } else {
      const odd = members.find(
        (member) => differs(member, key) && !(DIALECT_KEYS.includes(key) && isPlain(member)),
      );
      if (odd !== undefined) {
        const [one, other] = [model, odd].map(
          (member) => `patterns[${members.indexOf(member)}] has ${show(key, valueOf(member, key))}`,
        );
        throw new TypeError(`patterns searched together must agree, but ${one} and ${other}`);
      }
    }
  }
  const patterns = members.flatMap((member) => {
    const flags = inlined.map(([key, flag]) => (member.options[key] ? flag : "")).join("");
    return member.patterns.map((pattern) => withFlags(pattern, flags, syntax));
  });
  return {
    patterns,
    options: Object.freeze(options) as Options,
    isGlobal: members.some((m) => m.isGlobal),
  };
}

function valueOf({ options }: Definition, key: Key): unknown {
  if (key === "longest") return isLongest(options);
  return options[key] ?? READING_DEFAULTS[key] ?? OTHER_DEFAULTS[key];
}

/** Case and the edges of words depend on the dialect, even in plain text. */
function isPlainText({ patterns, options }: Definition, special: string): boolean {
  if (options.caseInsensitive || options.smartCase || options.wholeWord) return false;
  const isPlain = (char: string) => char < "\ud800" && !special.includes(char);
  return patterns.every((pattern) => Array.from(pattern).every(isPlain));
}

/** Outside ECMAScript, a comment or an open `\Q` could swallow a closing parenthesis. */
function withFlags(pattern: string, flags: string, syntax: string): string {
  if (flags === "") return pattern;
  return syntax === "ecmascript" ? `(?${flags}:${pattern})` : `(?${flags})${pattern}`;
}

function show(key: Key, value: unknown): string {
  return `${key}: ${typeof value === "string" ? JSON.stringify(value) : String(value)}`;
}
