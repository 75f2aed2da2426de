/**
 * Finds the globs that match a text, among those that a hash look-up cannot decide.
 *
 * A `RegexSet` tests many at once, but only on a text that holds the literals of one of them.
 * So most ignore files are never compiled. Past a few hundred, the automata would outgrow their
 * caches and be rebuilt for every name. Further globs are therefore indexed by a literal,
 * `build7-*` by its prefix, and a text is tested only against those whose literal it holds.
 */

import { RegexSet } from "../regex/regex.js";
import { type Glob, GLOB_OPTIONS } from "./glob.js";
import { toScratchBytes } from "./os-text.js";

const MAX_UNINDEXED = 256;
/** A huge list is split, so that no part of it meets the engine's limit on size. */
const MAX_PATTERN_CHARS = 1 << 16;
/** Looking for the literals of more globs than this takes longer than the search. */
const MAX_PREFILTERED = 24;
const PLACES = ["start", "end", "middles"] as const;

export const NONE = -1;

export interface Member {
  readonly glob: Glob;
  readonly isForDirectories?: boolean;
}

/** Members by one of their literals. That is in upper case, for the globs that ignore case. */
interface LiteralIndex {
  readonly place: (typeof PLACES)[number];
  readonly groups: Map<string, Group>;
  readonly lengths: Set<number>;
}

export class GlobSearch {
  /** The greatest index that it has. */
  lastIndex = NONE;
  readonly #members: readonly Member[];
  readonly #unindexed: Group[] = [];
  #count = 0;
  #indexes: LiteralIndex[] | undefined;

  constructor(members: readonly Member[]) {
    this.#members = members;
  }

  /** Takes one of the members. Indices must ascend. */
  add(index: number): void {
    this.lastIndex = index;
    const indexed =
      ++this.#count > MAX_UNINDEXED ? this.#groupByLiteral(this.#members[index].glob) : undefined;
    (indexed ?? this.#lastUnindexed()).add(index);
  }

  /** The index of the last member that matches, or `NONE`. */
  find(text: string, isDirectory: boolean): number {
    let last = NONE;
    for (const group of this.#unindexed) last = Math.max(last, group.find(text, isDirectory));
    if (this.#indexes === undefined) return last;
    for (const group of groupsFor(text.toUpperCase(), this.#indexes)) {
      last = Math.max(last, group.find(text, isDirectory));
    }
    return last;
  }

  #lastUnindexed(): Group {
    if (this.#unindexed.at(-1)?.isFull ?? true) this.#unindexed.push(new Group(this.#members));
    return this.#unindexed[this.#unindexed.length - 1];
  }

  /** The group for the glob's least shared literal, unless it has none or their groups are full. */
  #groupByLiteral(glob: Glob): Group | undefined {
    this.#indexes ??= PLACES.map((place) => ({ place, groups: new Map(), lengths: new Set() }));
    const choice = this.#indexes
      .flatMap((index) =>
        [glob[index.place]].flat().map((text) => {
          const part = text.toUpperCase();
          return { index, part, group: index.groups.get(part) ?? new Group(this.#members) };
        }),
      )
      .filter(({ part, group }) => part !== "" && !group.isFull)
      .sort((one, other) => one.group.size - other.group.size)
      .at(0);
    choice?.index.groups.set(choice.part, choice.group);
    choice?.index.lengths.add(choice.part.length);
    return choice?.group;
  }
}

function groupsFor(text: string, indexes: readonly LiteralIndex[]): Set<Group> {
  const found = new Set<Group>();
  for (const { place, groups, lengths } of indexes) {
    for (const length of lengths) {
      const spare = text.length - length;
      if (spare < 0) continue;
      const [first, last] = [place === "end" ? spare : 0, place === "start" ? 0 : spare];
      for (let at = first; at <= last; at++) {
        const group = groups.get(text.slice(at, at + length));
        if (group) found.add(group);
      }
    }
  }
  return found;
}

/** Some globs in one automaton, which is compiled when it is first needed. */
class Group {
  readonly #members: readonly Member[];
  readonly #indices: number[] = [];
  #chars = 0;
  #set: RegexSet | undefined;

  constructor(members: readonly Member[]) {
    this.#members = members;
  }

  get size(): number {
    return this.#indices.length;
  }

  get isFull(): boolean {
    return this.#chars > MAX_PATTERN_CHARS;
  }

  add(index: number): void {
    this.#indices.push(index);
    this.#chars += this.#members[index].glob.pattern.length;
  }

  find(text: string, isDirectory: boolean): number {
    const [members, indices] = [this.#members, this.#indices];
    if (indices.length <= MAX_PREFILTERED && !this.#mayMatch(text, isDirectory)) return NONE;
    this.#set ??= new RegexSet(
      indices.map((index) => `^${members[index].glob.pattern}$`),
      GLOB_OPTIONS,
    );
    const bytes = toScratchBytes(text);
    if (!this.#set.isMatch(bytes)) return NONE;
    const matching = this.#set.matches(bytes).map((pattern) => indices[pattern]);
    return matching.findLast((index) => isDirectory || !members[index].isForDirectories) ?? NONE;
  }

  #mayMatch(text: string, isDirectory: boolean): boolean {
    const [first, last] = [text.charCodeAt(0), text.charCodeAt(text.length - 1)];
    for (const index of this.#indices) {
      const { glob, isForDirectories } = this.#members[index];
      if (isForDirectories && !isDirectory) continue;
      if (glob.isCaseless) return true;
      const { start, middles, end } = glob;
      // One character settles most, and needs no call.
      if (start !== "" && (start.charCodeAt(0) !== first || !text.startsWith(start))) continue;
      if (end !== "" && (end.charCodeAt(end.length - 1) !== last || !text.endsWith(end))) continue;
      if (middles.every((middle) => text.includes(middle))) return true;
    }
    return false;
  }
}
