/** Which names a walk leaves out, and why. Globs decide first, then ignore files, then types. */

import { FileTypes, type TypeRule } from "./file-types.js";
import type { GlobSet } from "./glob-set.js";
import type { Ignores } from "./ignores.js";
import { GlobFilter, type RuleSource } from "./rules.js";

export interface FilterOptions {
  /** Also takes the names that begin with a dot. */
  hidden?: boolean;
  /** Globs that select files, or with `!` leave files and folders out. The last to match decides. */
  globs?: readonly string[];
  /** More globs, which come after those. */
  caseInsensitiveGlobs?: readonly string[];
  /** File types to select, such as `js` or `all`, or with `!` to leave out. */
  types?: readonly string[];
}

export interface Exclusion {
  readonly reason: "hidden" | "ignore-file" | "glob" | "file-type";
  readonly rule?: RuleSource;
}

const DOT = 0x2e;

const unchanged = (name: string): string => name;

export class PathFilter {
  readonly #takesHidden: boolean;
  readonly #globs: GlobFilter | undefined;
  readonly #types: GlobSet<TypeRule> | undefined;
  readonly #needsType: boolean;

  constructor(options: FilterOptions, definitions = new FileTypes(), base?: string) {
    const { hidden = false, globs = [], caseInsensitiveGlobs = [], types = [] } = options;
    this.#takesHidden = hidden;
    this.#types = types.length > 0 ? definitions.select(types) : undefined;
    this.#needsType = types.some((type) => !type.startsWith("!"));
    const hasGlobs = globs.length + caseInsensitiveGlobs.length > 0;
    this.#globs = hasGlobs ? new GlobFilter(globs, caseInsensitiveGlobs, base) : undefined;
  }

  exclusionOf(
    path: string,
    name: string,
    isDirectory: boolean,
    ignores: Ignores,
  ): Exclusion | undefined {
    if (this.#globs !== undefined) {
      const glob = this.#globs.find(path, name, isDirectory);
      if (glob) return glob.isNegated ? { reason: "glob", rule: glob.source } : undefined;
      if (this.#globs.isSelective && !isDirectory) return { reason: "glob" };
    }
    const rule = ignores.find(path, name, isDirectory);
    if (rule && !rule.isNegated) return { reason: "ignore-file", rule: rule.source };
    if (this.#types !== undefined && !isDirectory) {
      const type = this.#types.find(name, name, false, unchanged);
      if (type?.isNegated ?? this.#needsType) return { reason: "file-type" };
      if (type) return undefined;
    }
    // Whatever a rule or a type asks for is taken even if it is hidden.
    const isHidden = rule === undefined && !this.#takesHidden && name.charCodeAt(0) === DOT;
    return isHidden ? { reason: "hidden" } : undefined;
  }
}
