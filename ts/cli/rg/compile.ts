/** Compiles the patterns as ripgrep reads them, and refuses those that it refuses. */

import { lineTraits } from "../../binding/lines.js";
import { RegexError } from "../../errors.js";
import { escape } from "../../regex/escape.js";
import type { Options } from "../../regex/types.js";
import { compileLines, MAX_LINE_LIMIT, type Query } from "../../search/matcher.js";
import { LineEnd } from "./line.js";
import { inTermsOfFlags } from "./messages.js";
import type { Plan } from "./plan.js";

/** The steps that one search may take on the backtracker. PCRE2 allows as many. */
const BACKTRACK_LIMIT = 10_000_000;

export function compile(patterns: readonly string[], plan: Plan): Query {
  if (plan.engine !== "auto") return compileAs(plan.engine === "pcre2", patterns, plan);
  try {
    return compileAs(false, patterns, plan);
  } catch (first) {
    try {
      return compileAs(true, patterns, plan);
    } catch (second) {
      const [plain, perl] = [first, second].map((error) => (error as Error).message);
      if (plain === perl) throw first;
      throw new Error(`${plain}\n\nIn the syntax of -P:\n${perl}`, { cause: second });
    }
  }
}

function compileAs(isPerl: boolean, patterns: readonly string[], plan: Plan): Query {
  const options = optionsOf(plan, isPerl);
  try {
    const query = queryFor(patterns, options, plan);
    // ripgrep judges smart case, and numbers groups, over all of the patterns together.
    if (patterns.length < 2 || !(options.smartCase || plan.replacement !== undefined)) return query;
    const joined = patterns.map((pattern) => `(?:${options.literal ? escape(pattern) : pattern})`);
    return queryFor([joined.join("|")], { ...options, literal: false }, plan);
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    throw new Error(`regex parse error: ${inTermsOfFlags(error.message)}`, { cause: error });
  }
}

function optionsOf(plan: Plan, isPerl: boolean): Options {
  return {
    syntax: isPerl ? "perl" : "rust",
    backtrackLimit: isPerl ? BACKTRACK_LIMIT : undefined,
    bytes: true,
    multiLine: true,
    literal: plan.fixedStrings,
    caseInsensitive: plan.letterCase === "insensitive",
    smartCase: plan.letterCase === "smart",
    wholeWord: plan.boundary === "word",
    wholeLine: plan.boundary === "line",
    unicode: plan.unicode,
    dotAll: plan.multiline && plan.multilineDotAll,
    crlf: plan.lineEnd === "\r\n",
    sizeLimit: plan.regexSizeLimit,
    cacheLimit: plan.dfaSizeLimit,
  };
}

function queryFor(patterns: readonly string[], options: Options, plan: Plan): Query {
  const { multiline, invert, before, after, passthru, maxCount } = plan;
  const isPerl = options.syntax === "perl";
  const terminator = new LineEnd(plan.lineEnd).byte;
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
  if (!isPerl && plan.binary !== "text" && lineTraits(program).spellsNul) {
    throw new Error(
      'the pattern contains "\\0", but a file that holds one is taken for binary\n' +
        "add --text (-a) to search such files as text",
    );
  }
  return query;
}
