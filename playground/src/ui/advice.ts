/** Errors in the page's own terms. The library's advice names options, of which the page lacks some. */

import { LimitError } from "linrex";
import type { PatternOptions } from "../state/session.js";

export const DEFAULT_BACKTRACK_LIMIT = 1_000_000;

export interface Wording {
  reason: string;
  hint?: string | undefined;
}

interface Fix {
  label: string;
  changes: PatternOptions;
}

const BACKTRACK: Fix = {
  label: "Allow backtracking",
  changes: { backtrackLimit: DEFAULT_BACKTRACK_LIMIT },
};
const PERL: Fix = { label: "Use Perl", changes: { syntax: "perl" } };
const RUST: Fix = { label: "Use Rust", changes: { syntax: "rust" } };
const UNICODE: Fix = { label: "Turn on Unicode", changes: { unicode: true } };
const EXACT: Fix = { label: "Allow no typos", changes: { maxEdits: undefined } };

/** By the code of a `RegexError`: what to do, and the options that do it instead. */
const ADVICE: Partial<Record<string, [hint: string, fix?: Fix]>> = {
  "too-big": ["shorten it, or lower its repeat counts"],
  "too-deep": ["flatten the pattern"],
  "group-in-look-around": ["write `(?:...)`, or allow backtracking", BACKTRACK],
  "back-reference": ["capture both parts and compare them in code", BACKTRACK],
  "atomic-group": ["write an ordinary group or repeat", BACKTRACK],
  recursion: ["write the group out to a fixed depth, or allow backtracking", BACKTRACK],
  conditional: ["write the cases as alternatives, or allow backtracking", BACKTRACK],
  "search-start": ["let a fixed number of characters follow it, or allow backtracking", BACKTRACK],
  "look-around": ["choose a dialect that has it: Rust, JavaScript or Perl", RUST],
  "extended-class": ["use the set operators of Rust’s dialect"],
  "back-reference-ignoring-diacritics": [
    "allow backtracking, or heed diacritics",
    { label: "Heed diacritics", changes: { ignoreDiacritics: false } },
  ],
  "edits-with-backtracking": ["rewrite the pattern without them", EXACT],
  "code-unit": ["write `.` for a whole character"],
  "octal-escape": [
    "use hexadecimal, as in `\\x00`",
    { label: "Turn on Octal", changes: { octal: true } },
  ],
  "strings-need-sets": [
    "it needs the flag `v`",
    { label: "Turn on Unicode sets", changes: { regExp: true, unicodeSets: true } },
  ],
  "property-needs-unicode": ["turn Unicode on", UNICODE],
  "class-needs-unicode": ["turn Unicode on", UNICODE],
  "byte-needs-bytes": ["turn Unicode on, to match the character of that number", UNICODE],
  "terminator-in-line": ["write `$` for the end of the line"],
};

const LIMITS: Partial<Record<LimitError["kind"], Wording>> = {
  backtrack: {
    reason: "the search used up its steps of backtracking",
    hint: "simplify the pattern, or raise “Steps” under More",
  },
  time: {
    reason: "the search ran past the time limit",
    hint: "simplify the pattern, or raise “Milliseconds” under More",
  },
  memory: { reason: "the search ran out of memory", hint: "lower the repeat counts" },
  "too-many-results": { reason: "there are too many matches to hold", hint: "shorten the text" },
  "line-too-long": { reason: "a line is too long to search" },
};

export function wordingOf(error: Error | (Wording & { code?: string })): Wording {
  if ("reason" in error) {
    return { reason: error.reason, hint: ADVICE[error.code ?? ""]?.[0] ?? error.hint };
  }
  if (error.name === "TimeoutError") return { reason: "the search took too long, and was stopped" };
  const limit = error instanceof LimitError ? LIMITS[error.kind] : undefined;
  return limit ?? { reason: error.message };
}

export function fixFor(code: string, options: PatternOptions): Fix | undefined {
  const { syntax = "rust" } = options;
  if (code === "atomic-group" && syntax !== "perl") return PERL;
  if (code === "back-reference" && (syntax === "rust" || syntax === "re2")) {
    return {
      label: "Use Perl with backtracking",
      changes: { ...PERL.changes, ...BACKTRACK.changes },
    };
  }
  return ADVICE[code]?.[1];
}
