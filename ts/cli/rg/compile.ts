/** Compiles the patterns as ripgrep reads them, and refuses those that it refuses. */

import { lineTraits } from "../../binding/lines.js";
import { RegexError } from "../../errors.js";
import { escape } from "../../regex/escape.js";
import type { Options } from "../../regex/types.js";
import { compileLines, MAX_LINE_LIMIT, type Query } from "../../search/query.js";
import { LineEnd } from "./line.js";
import { inTermsOfFlags } from "./messages.js";
import type { Config } from "./config.js";

/** The steps that one search may take on the backtracker. PCRE2 allows as many. */
const BACKTRACK_LIMIT = 10_000_000;

export function compile(patterns: readonly string[], config: Config): Query {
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

function compileAs(isPerl: boolean, patterns: readonly string[], config: Config): Query {
  const options = optionsOf(config, isPerl);
  try {
    const query = queryFor(patterns, options, config);
    // ripgrep judges smart case, and numbers groups, over all of the patterns together.
    if (patterns.length < 2 || !(options.smartCase || config.replacement !== undefined))
      return query;
    const joined = patterns.map((pattern) => `(?:${options.literal ? escape(pattern) : pattern})`);
    return queryFor([joined.join("|")], { ...options, literal: false }, config);
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    throw new Error(`regex parse error: ${inTermsOfFlags(error)}`, { cause: error });
  }
}

function optionsOf(config: Config, isPerl: boolean): Options {
  return {
    syntax: isPerl ? "perl" : "rust",
    backtrackLimit: isPerl ? BACKTRACK_LIMIT : undefined,
    // PCRE2 never matches inside a character, not even the empty string.
    bytes: !(isPerl && config.unicode),
    multiLine: true,
    literal: config.fixedStrings,
    caseInsensitive: config.letterCase === "insensitive",
    smartCase: config.letterCase === "smart",
    wholeWord: config.boundary === "word",
    wholeLine: config.boundary === "line",
    unicode: config.unicode,
    dotAll: config.multiline && config.multilineDotAll,
    crlf: config.lineEnd === "\r\n",
    sizeLimit: config.regexSizeLimit,
    cacheLimit: config.dfaSizeLimit,
  };
}

function queryFor(patterns: readonly string[], options: Options, config: Config): Query {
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
