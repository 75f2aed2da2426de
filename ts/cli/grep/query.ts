/** Turns the settings into a line search. */

import { compileLines, MAX_LINE_LIMIT } from "../../lines/query.js";
import { LineScanner } from "../../lines/line-scanner.js";
import type { SearcherOptions } from "../../lines/types.js";
import { asGroup } from "../patterns.js";
import { isUtf8Locale } from "./locale.js";
import type { Report, Settings } from "./settings.js";

/** For each line, where a pattern needs the backtracker. It is a fraction of a second. */
const BACKTRACK_STEPS = 50_000_000;

export function scanFor(
  patterns: readonly string[],
  settings: Settings,
  report: Report,
  isColored: boolean,
): LineScanner {
  const { terminator, context = 0, before = context, after = context, maxCount } = settings;
  const printsLines = report === "lines";
  const [sources, dialect] = dialectOf(patterns, settings);
  const { program, rules } = compileLines(
    sources,
    {
      unicode: isUtf8Locale(),
      // This lets a pattern hold a byte that is not UTF-8, among characters too.
      bytes: !isUtf8Locale() || !patterns.every((pattern) => pattern.isWellFormed()),
      caseInsensitive: settings.ignoresCase,
      wholeWord: settings.matchesWords && !settings.matchesLines,
      backtrackLimit: BACKTRACK_STEPS,
      // grep has no flag that could raise it.
      sizeLimit: Infinity,
      invert: settings.inverts,
      maxCount: printsLines || report === "count" ? maxCount : Math.min(1, maxCount),
      lineLimit: MAX_LINE_LIMIT,
      ...(printsLines && { before, after }),
      ...dialect,
    },
    { terminator, allowsTerminator: true, hasPerlOfGrep: settings.matcher === "perl" },
  );
  return new LineScanner(program, {
    ...rules,
    // grep's idea of binary data goes by buffers, so the command looks for itself.
    binary: "ignore",
    report: !printsLines ? "count" : settings.onlyMatching || isColored ? "spans" : "lines",
    countsLines: printsLines && settings.numbersLines,
  });
}

function dialectOf(
  patterns: readonly string[],
  settings: Settings,
): [patterns: readonly string[], options: SearcherOptions] {
  const { matcher = "basic", matchesLines, terminator } = settings;
  const posix = { wholeLine: matchesLines, lineTerminator: terminator };
  switch (matcher) {
    case "basic":
    case "extended":
      return [patterns, { ...posix, syntax: `posix-${matcher}` }];
    case "fixed":
      return [patterns, { ...posix, syntax: "posix-extended", literal: true }];
    case "perl":
      // Even under -z, its `.` and `(?m:^)` go by line feeds, as `wholeLine` then would.
      return matchesLines && terminator === 0
        ? [patterns.map((pattern) => `\\A${asGroup(pattern, "perl")}\\z`), { syntax: "perl" }]
        : [patterns, { syntax: "perl", wholeLine: matchesLines }];
  }
}
