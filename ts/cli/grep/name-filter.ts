/**
 * `--include` and `--exclude`. Their globs are the shell's, not git's: `*` also matches a slash,
 * braces are plain text, and brackets may hold `[:alpha:]`.
 */

import { RegexError } from "../../errors.js";
import { briefBytesOf } from "../../node/glob-set.js";
import { Regex, RegexSet } from "../../regex/regex.js";
import { escapeExtended, unitsFor } from "./locale.js";

export interface NameRule {
  readonly glob: string;
  readonly includes: boolean;
}

const SYNTAX = { syntax: "posix-extended", longest: false, dotAll: true } as const;

export class NameFilter {
  readonly #rules: readonly NameRule[];
  readonly #set: RegexSet | undefined;

  constructor(rules: readonly NameRule[]) {
    this.#rules = rules;
    if (rules.length === 0) return;
    const patterns = rules.map(({ glob }) => `(^|/)${patternOf(glob)}$`);
    this.#set = new RegexSet(patterns, { ...SYNTAX, ...unitsFor(patterns) });
  }

  /** A glob must match all of `path`, or all that follows one of its slashes. */
  excludes(path: string): boolean {
    if (this.#set === undefined) return false;
    const last = this.#set.matches(briefBytesOf(path)).at(-1);
    return last === undefined ? this.#rules[0].includes : !this.#rules[last].includes;
  }
}

function patternOf(glob: string): string {
  let pattern = "";
  for (let at = 0; at < glob.length;) {
    const char = glob[at++];
    const brackets = char === "[" ? bracketsAt(glob, at) : undefined;
    if (brackets) {
      pattern += brackets.pattern;
      at = brackets.end;
    } else if (char === "*" || char === "?") {
      pattern += char === "*" ? ".*" : ".";
    } else {
      pattern += escapeExtended(char === "\\" && at < glob.length ? glob[at++] : char);
    }
  }
  return pattern;
}

/** Reads what follows a `[`, unless nothing closes it. */
function bracketsAt(glob: string, start: number): { pattern: string; end: number } | undefined {
  const isNegated = glob[start] === "!" || glob[start] === "^";
  let members = "";
  for (let at = start + (isNegated ? 1 : 0); at < glob.length;) {
    if (glob[at] === "]" && members !== "") {
      return { pattern: ifValid(`[${isNegated ? "^" : ""}${members}]`), end: at + 1 };
    }
    const classEnd = glob.startsWith("[:", at) ? glob.indexOf(":]", at + 2) : -1;
    if (classEnd >= 0) {
      members += glob.slice(at, (at = classEnd + 2));
      continue;
    }
    const isEscaped = glob[at] === "\\" && ++at < glob.length;
    const char = glob.charAt(at++);
    // POSIX's brackets have no escapes, but `[.x.]` is always just x.
    members += (isEscaped ? "[]^:-" : "[]^:").includes(char) ? `[.${char}.]` : char;
  }
  return undefined;
}

/** Brackets such as `[z-a]` are no error in a glob, and match nothing. */
function ifValid(brackets: string): string {
  try {
    return new Regex(brackets, { ...SYNTAX, ...unitsFor([brackets]) }).source;
  } catch (error) {
    if (error instanceof RegexError) return "$.";
    throw error;
  }
}
