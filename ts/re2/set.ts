/** `RE2.Set`: which of many patterns match, found in one search. */

import { checkChoice, checkObject, wrongType } from "../core/check.js";
import type { SearchOptions } from "../core/types.js";
import { advising } from "../errors.js";
import { AS_NODE_RE2, WHOLE_TEXT } from "../regex/options.js";
import { RegexSet } from "../regex/regex.js";
import { DOT_ALL, IGNORE_CASE, MULTILINE, spellFlags, UNICODE } from "../regexp/flags.js";
import * as given from "./arguments.js";
import { sourceOf as inputOf } from "./buffers.js";
import { callable } from "./callable.js";
import { sourceOf } from "./sources.js";
import type { RE2Anchor, RE2Set, RE2SetConstructor, RE2SetOptions } from "./types.js";

const ANCHORS: readonly RE2Anchor[] = ["unanchored", "start", "both"];
const DEFAULT_MAX_MEM = 8 << 20;

class Instance implements RE2Set {
  readonly size: number;
  readonly source: string;
  readonly sources: string[];
  readonly flags: string;
  readonly anchor: RE2Anchor;
  readonly maxMem: number;
  readonly #set: RegexSet;
  readonly #at: SearchOptions | undefined;

  constructor(patterns?: unknown, flagsOrOptions?: unknown, options?: unknown) {
    const letters = given.lettersOf(flagsOrOptions);
    const { anchor, maxMem } = readOptions(
      letters === undefined ? (flagsOrOptions ?? options) : options,
    );
    const members = readPatterns(patterns);
    const flags = given.withUnicode(
      letters === undefined ? sharedFlags(members) : checkFlags(letters),
    );
    const texts = members.map(({ text }) => text);
    const settings = {
      syntax: "re2",
      [AS_NODE_RE2]: true,
      [WHOLE_TEXT]: anchor === "both",
      caseInsensitive: (flags & IGNORE_CASE) !== 0,
      multiLine: (flags & MULTILINE) !== 0,
      dotAll: (flags & DOT_ALL) !== 0,
      cacheLimit: maxMem,
    } as const;
    this.#set = advising({}, () => new RegexSet(texts, settings));
    this.#at = anchor === "start" ? { anchored: true } : undefined;
    this.size = texts.length;
    this.sources = texts.map(sourceOf);
    this.source = this.sources.join("|") || sourceOf("");
    this.flags = spellFlags(flags);
    this.anchor = anchor;
    this.maxMem = maxMem;
  }

  test(input: unknown): boolean {
    return this.#set.isMatch(inputOf(input), this.#at);
  }

  match(input: unknown): number[] {
    return this.#set.matches(inputOf(input), this.#at);
  }

  toString(): string {
    return `/${this.source}/${this.flags}`;
  }
}

function readPatterns(patterns: unknown): given.Given[] {
  if (typeof patterns !== "object" || patterns === null || !(Symbol.iterator in patterns))
    throw wrongType("patterns", "an array or another iterable", patterns);
  return Array.from(patterns as Iterable<unknown>, (pattern, index) =>
    given.readPattern(`patterns[${index}]`, pattern),
  );
}

function readOptions(options: unknown): Required<RE2SetOptions> {
  const { anchor = "unanchored", maxMem = DEFAULT_MAX_MEM }: RE2SetOptions = checkObject(
    "options",
    options ?? {},
  );
  if (!Number.isInteger(maxMem) || maxMem <= 0)
    throw new TypeError(`maxMem must be a positive whole number, not ${String(maxMem)}`);
  return { anchor: checkChoice("anchor", anchor, ANCHORS), maxMem };
}

function checkFlags(letters: string): number {
  for (const letter of letters) {
    if (!given.FLAG_LETTERS.includes(letter))
      throw new TypeError(`flags must be letters of "${given.FLAG_LETTERS}", not "${letter}"`);
  }
  return given.flagsIn(letters);
}

/** With no flags of its own, a set has those of its regexes. */
function sharedFlags(members: readonly given.Given[]): number {
  const shared = members.find(({ flags }) => flags !== undefined)?.flags ?? 0;
  const odd = members.findIndex(({ flags = shared }) => (flags | UNICODE) !== (shared | UNICODE));
  if (odd < 0) return shared;
  throw new TypeError(
    `patterns[${odd}] has other flags than the regexes before it: give the set flags of its own`,
  );
}

export const PatternSet = callable("RE2Set", Instance) as RE2SetConstructor;
