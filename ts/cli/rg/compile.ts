/** Compiles the patterns as ripgrep reads them, and refuses those that it refuses. */

import { lineTraits } from "../../binding/lines.js";
import { RegexError } from "../../errors.js";
import { escape } from "../../regex/escape.js";
import { Regex } from "../../regex/regex.js";
import type { Options } from "../../core/types.js";
import { compileLines, MAX_LINE_LIMIT, type LineSearch } from "../../lines/query.js";
import { UsageError } from "../parse.js";
import { asGroup, isLongListOfStrings } from "../patterns.js";
import { LineEnd } from "./line.js";
import { inTermsOfFlags } from "./messages.js";
import type { Config } from "./config.js";

/** The steps that one search may take on the backtracker. PCRE2 allows as many. */
const BACKTRACK_LIMIT = 10_000_000;

export function compile(patterns: readonly string[], config: Config): LineSearch {
  const { required, excluded, multiline, replacement } = config;
  if (required.length + excluded.length === 0) return compileAnyOf(patterns, config);
  if (multiline)
    throw new UsageError(
      "--and and --not go by lines, so they cannot be used with --multiline (-U)",
    );
  const query = compileAnyOf(patterns, config);
  const termOf = ({ patterns, settings }: LineSearch, isOnlyFilter = false) =>
    ({ kind: "term", term: { patterns, settings, isOnlyFilter } }) as const;
  const other = (pattern: string) =>
    termOf(compileAnyOf([pattern], config), replacement !== undefined);
  const unwanted = { kind: "not", part: { kind: "any", parts: excluded.map(other) } } as const;
  const ofLine = { kind: "all", parts: [termOf(query), ...required.map(other), unwanted] } as const;
  return { ...query, rules: { ...query.rules, condition: { ofLine } } };
}

function compileAnyOf(patterns: readonly string[], config: Config): LineSearch {
  if (config.ignoreDiacritics && !config.unicode)
    throw new Error("--ignore-diacritics cannot be used with --no-unicode, which matches bytes");
  if (config.engine !== "auto") return compileAs(config.engine === "pcre2", patterns, config);
  try {
    return compileAs(false, patterns, config);
  } catch (first) {
    try {
      return compileAs(true, patterns, config);
    } catch (second) {
      const [plain, perl] = [first, second].map((error) => (error as Error).message);
      if (plain === perl) throw first;
      throw new Error(`${plain}\n\nIn the syntax of -P:\n${perl}`, { cause: second });
    }
  }
}

function compileAs(isPerl: boolean, patterns: readonly string[], config: Config): LineSearch {
  try {
    return compileTogether(patterns, optionsOf(config, isPerl, patterns), config);
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    const goesByLines = config.required.length + config.excluded.length > 0;
    const barred = goesByLines ? { acrossLines: undefined } : {};
    throw new Error(`regex parse error: ${inTermsOfFlags(error, barred)}`, { cause: error });
  }
}

/**
 * ripgrep puts each pattern in a group and joins them with `|`. So it numbers groups and judges smart
 * case over all of them, and `a)(b` is valid. Where that changes nothing, they are compiled as a set.
 */
function compileTogether(
  patterns: readonly string[],
  options: Options,
  config: Config,
): LineSearch {
  if (isLongListOfStrings(patterns, config.fixedStrings))
    return queryFor(patterns, forLongList(patterns, options), config);
  const syntax = options.syntax === "perl" ? "perl" : "rust";
  const asSet = (): LineSearch => queryFor(patterns, options, config);
  const asOne = (): LineSearch => {
    const groups = patterns.map((text) => (options.literal ? escape(text) : asGroup(text, syntax)));
    return queryFor([groups.join("|")], { ...options, literal: false }, config);
  };
  const isSeveral = patterns.length > 1;
  const mustJoin = isSeveral && (options.smartCase === true || config.replacement !== undefined);
  const prefersJoining = mustJoin || (isSeveral && syntax === "perl" && !options.literal);
  try {
    return prefersJoining ? asOne() : asSet();
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    if (prefersJoining) {
      // The set's error points into the pattern as it was typed. It also allows a name in two patterns.
      const set = asSet();
      if (!mustJoin) return set;
    } else if (error.kind === "syntax") {
      try {
        return asOne();
      } catch {
        // The first error points into the pattern as it was typed.
      }
    }
    throw error;
  }
}

/** It is never joined, since only a set can do without an automaton. */
function forLongList(strings: readonly string[], options: Options): Options {
  const hasUpperCase = (): boolean => new Regex("\\p{Uppercase}").isMatch(strings.join(""));
  return {
    ...options,
    smartCase: false,
    caseInsensitive: options.smartCase ? !hasUpperCase() : options.caseInsensitive,
    sizeLimit: options.sizeLimit ?? Infinity,
  };
}

/** ripgrep does not parse a pattern of -P, so any capital counts that no backslash precedes. */
function hasCapital(pattern: string, isLiteral: boolean): boolean {
  let isEscaped = false;
  for (const char of pattern) {
    if (!isEscaped && char !== char.toLowerCase()) return true;
    isEscaped = !isEscaped && !isLiteral && char === "\\";
  }
  return false;
}

function optionsOf(config: Config, isPerl: boolean, patterns: readonly string[]): Options {
  const isSmart = config.letterCase === "smart";
  return {
    syntax: isPerl ? "perl" : "rust",
    backtrackLimit: isPerl ? BACKTRACK_LIMIT : undefined,
    // PCRE2 never matches inside a character, not even the empty string.
    bytes: !(isPerl && config.unicode),
    multiLine: true,
    literal: config.fixedStrings,
    caseInsensitive:
      config.letterCase === "insensitive" ||
      (isSmart && isPerl && !patterns.some((text) => hasCapital(text, config.fixedStrings))),
    smartCase: isSmart && !isPerl,
    ignoreDiacritics: config.ignoreDiacritics,
    maxEdits: config.maxEdits,
    wholeWord: config.boundary === "word",
    wholeLine: config.boundary === "line",
    unicode: config.unicode,
    dotAll: config.multiline && config.multilineDotAll,
    crlf: config.lineEnd === "\r\n",
    sizeLimit: config.regexSizeLimit,
    cacheLimit: config.dfaSizeLimit,
  };
}

function queryFor(patterns: readonly string[], options: Options, config: Config): LineSearch {
  const { multiline, invert, before, after, passthru, maxCount } = config;
  const isPerl = options.syntax === "perl";
  const terminator = new LineEnd(config.lineEnd).byte;
  const seesLines = (): boolean => {
    // A dot leaves out only the line feed, whatever ends a line.
    const dotAll = options.dotAll === true || terminator === 0;
    const probe = { ...options, acrossLines: true, lineTerminator: terminator, dotAll };
    return lineTraits(compileLines(patterns, probe).program).seesLines;
  };
  // For a pattern that cannot tell one line from many, ripgrep disregards -U.
  const acrossLines = multiline && (isPerl || seesLines());
  const { program, ...query } = compileLines(
    patterns,
    {
      ...options,
      acrossLines,
      invert,
      before,
      after,
      passthru,
      maxCount,
      lineLimit: MAX_LINE_LIMIT,
    },
    { terminator, allowsTerminator: isPerl || multiline },
  );
  if (!isPerl && config.binary !== "text" && lineTraits(program).spellsNul) {
    throw new Error(
      'the pattern contains "\\0", but a file that holds one is taken for binary\n' +
        "add --text (-a) to search such files as text",
    );
  }
  return query;
}
