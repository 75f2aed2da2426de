/**
 * `--include` and `--exclude`. Their globs are the shell's, not git's: `*` also matches a slash,
 * braces are plain text, and brackets may hold `[:alpha:]`.
 */

import { RegexError } from "../../errors.js";
import { briefBytesOf } from "../../node/os-text.js";
import { Regex, RegexSet } from "../../regex/regex.js";
import type { Options } from "../../regex/types.js";
import { escapeExtended } from "../characters.js";
import { unitsFor } from "./locale.js";

export interface NameRule {
  readonly glob: string;
  readonly includes: boolean;
}

const SYNTAX = {
  syntax: "posix-extended",
  longest: false,
  dotAll: true,
  sizeLimit: Infinity,
} as const;
const NOTHING = "$.";

export class NameFilter {
  readonly #rules: readonly NameRule[];
  /** By whether they match characters. To `*`, a name that is not UTF-8 must be bytes. */
  readonly #sets = new Map<boolean, RegexSet>();

  constructor(rules: readonly NameRule[]) {
    this.#rules = rules;
  }

  /** A glob must match all of `path`, or all that follows one of its slashes. */
  excludes(path: string): boolean {
    if (this.#rules.length === 0) return false;
    const last = this.#setFor(path).matches(briefBytesOf(path)).at(-1);
    return last === undefined ? this.#rules[0].includes : !this.#rules[last].includes;
  }

  #setFor(path: string): RegexSet {
    let set = this.#sets.get(path.isWellFormed());
    if (set === undefined) {
      const globs = this.#rules.map(({ glob }) => glob);
      const options = { ...SYNTAX, ...unitsFor([path, ...globs]) };
      const patterns = globs.map((glob) => `(^|/)${patternOf(glob, options)}$`);
      this.#sets.set(path.isWellFormed(), (set = new RegexSet(patterns, options)));
    }
    return set;
  }
}

function patternOf(glob: string, options: Options): string {
  let pattern = "";
  let hasWildcard = false;
  for (let at = 0; at < glob.length;) {
    const char = glob[at++];
    hasWildcard ||= "*?[".includes(char);
    const brackets = char === "[" ? bracketsAt(glob, at) : undefined;
    if (brackets) {
      pattern += ifValid(brackets.pattern, options);
      at = brackets.end;
    } else if (char === "*" || char === "?") {
      pattern += char === "*" ? ".*" : ".";
    } else if (char === "\\" && at === glob.length && hasWildcard) {
      // A last backslash stands for itself only in a plain name.
      return NOTHING;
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
      return { pattern: `[${isNegated ? "^" : ""}${members}]`, end: at + 1 };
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
function ifValid(brackets: string, options: Options): string {
  try {
    return new Regex(brackets, options).source;
  } catch (error) {
    if (error instanceof RegexError) return NOTHING;
    throw error;
  }
}
