/** `--include` and `--exclude`, whose globs are the shell's and not git's. */

import { GLOB_OPTIONS, parseGlob } from "../../node/glob.js";
import { toScratchBytes } from "../../node/os-text.js";
import { RegexSet } from "../../regex/regex.js";
import { isUtf8Locale } from "./locale.js";

export interface NameRule {
  readonly glob: string;
  readonly includes: boolean;
}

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
      const unicode = isUtf8Locale() && [path, ...globs].every((text) => text.isWellFormed());
      const how = { dialect: "fnmatch", byCharacter: unicode } as const;
      const patterns = globs.map((glob) => `(^|/)${parseGlob(glob, how).pattern}$`);
      const options = { ...GLOB_OPTIONS, unicode, bytes: !unicode, sizeLimit: Infinity };
      this.#sets.set(path.isWellFormed(), (set = new RegexSet(patterns, options)));
    }
    return set;
  }
}
