/** Named sets of globs for file names, such as `js`, and the choice of files by them. */

import { Regex } from "../regex/regex.js";
import { BUILT_IN_TYPES } from "./built-in-types.js";
import { type Glob, parseGlob } from "./glob.js";
import { GlobSet } from "./glob-set.js";

const EVERY_TYPE = "all";

export interface TypeRule {
  readonly glob: Glob;
  readonly isNegated: boolean;
}

export class FileTypes {
  #table: Map<string, string[]> | undefined;

  /** Takes `NAME:GLOB`, or `NAME:include:TYPE,TYPE` for the globs that those types have now. */
  add(definition: string): void {
    const [name, ...rest] = definition.split(":");
    const isInclusion = rest.length === 2 && rest[0] === "include";
    const lists = isInclusion ? rest[1].split(",").map((type) => this.#globs.get(type)) : [rest];
    const isValid = isInclusion ? !lists.includes(undefined) : rest.length === 1 && rest[0] !== "";
    if (!isValid || !isTypeName(name)) {
      throw new SyntaxError("invalid definition (format is type:glob, e.g., html:*.html)");
    }
    this.define(
      name,
      lists.flatMap((globs) => globs ?? []),
    );
  }

  /** Adds to the globs that the type has. */
  define(name: string, globs: readonly string[]): void {
    this.#globs.set(name, [...(this.#globs.get(name) ?? []), ...globs]);
  }

  clear(name: string): void {
    this.#globs.delete(name);
  }

  list(): [name: string, globs: string[]][] {
    return [...this.#globs.keys()].sort().map((name) => [name, this.#globsOf(name).toSorted()]);
  }

  /** Each choice is a type's name, or `all`. With `!` before it, that type is left out. */
  select(choices: readonly string[]): GlobSet<TypeRule> {
    const rules = choices.flatMap((choice) => {
      const isNegated = choice.startsWith("!");
      return this.#globsOf(choice.slice(isNegated ? 1 : 0)).map((written) => ({
        glob: parseGlob(`**/${written}`, { written }),
        isNegated,
      }));
    });
    return new GlobSet(rules);
  }

  #globsOf(name: string): string[] {
    const globs = name === EVERY_TYPE ? [...this.#globs.values()].flat() : this.#globs.get(name);
    if (globs === undefined) throw new RangeError(`unrecognized file type: ${name}`);
    return globs;
  }

  get #globs(): Map<string, string[]> {
    return (this.#table ??= new Map(
      BUILT_IN_TYPES.split("\n").flatMap((line) => {
        const [names, ...globs] = line.split(" ");
        return names.split(",").map((name) => [name, globs] as const);
      }),
    ));
  }
}

function isTypeName(name: string): boolean {
  return name !== EVERY_TYPE && new Regex("^[\\p{Alphabetic}\\pN]+$").isMatch(name);
}
