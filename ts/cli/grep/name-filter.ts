/**
 * `--include` and `--exclude`. Their globs are the shell's, not git's: `*` also matches a slash,
 * braces are plain text, and brackets may hold `[:alpha:]`.
 */

import { RegexError } from "../../errors.js";
import { toScratchBytes, fromOsBytes, toOsBytes } from "../../node/os-text.js";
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
    const last = this.#setFor(path).matches(toScratchBytes(path)).at(-1);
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

/** A glob's characters or, where it matches bytes, those. */
type Units = readonly string[];

function patternOf(text: string, options: Options): string {
  const glob: Units = options.bytes
    ? Array.from(toOsBytes(text), (byte) => fromOsBytes(Uint8Array.of(byte)))
    : Array.from(text);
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
function bracketsAt(glob: Units, start: number): { pattern: string; end: number } | undefined {
  const isNegated = glob[start] === "!" || glob[start] === "^";
  const first = start + (isNegated ? 1 : 0);
  let members = "";
  let at = first;
  const nextMember = (): string => {
    if (glob[at] === "\\") at++;
    return glob.at(at++) ?? "";
  };
  while (at < glob.length) {
    if (glob[at] === "]" && at > first) {
      const ofNone = isNegated ? "." : NOTHING;
      const pattern = members === "" ? ofNone : `[${isNegated ? "^" : ""}${members}]`;
      return { pattern, end: at + 1 };
    }
    const classEnd = endOfClass(glob, at);
    if (classEnd !== undefined) {
      members += glob.slice(at, (at = classEnd)).join("");
      continue;
    }
    const low = nextMember();
    const isRange = glob[at] === "-" && glob[at + 1] !== "]";
    if (isRange) at++;
    members += isRange ? rangeOf(low, nextMember()) : memberOf(low);
  }
  return undefined;
}

/** Where a class such as `[:alpha:]` ends, if one begins at `start`. */
function endOfClass(glob: Units, start: number): number | undefined {
  if (glob[start] !== "[" || glob[start + 1] !== ":") return undefined;
  for (let at = start + 2; at < glob.length; at++) {
    if (glob[at] === ":" && glob[at + 1] === "]") return at + 2;
  }
  return undefined;
}

/** POSIX's brackets have no escapes, but `[.x.]` is always just x. */
function memberOf(unit: string): string {
  return "[]^:-".includes(unit) ? `[.${unit}.]` : unit;
}

/** A range such as `z-a` is no error in a glob, and is empty. */
function rangeOf(low: string, high: string): string {
  const isEmpty = (low.codePointAt(0) ?? 0) > (high.codePointAt(0) ?? 0);
  return isEmpty ? "" : `${memberOf(low)}-${memberOf(high)}`;
}

/** Brackets with an unknown class are no error in a glob, and match nothing. */
function ifValid(brackets: string, options: Options): string {
  try {
    return new Regex(brackets, options).source;
  } catch (error) {
    if (error instanceof RegexError) return NOTHING;
    throw error;
  }
}
