/**
 * Finds the globs that match a text, of those that take more than a look-up.
 *
 * The engine searches for many at once, but only in a text that has the plain parts of one of them.
 * So most ignore files are never compiled. Past a few hundred, the automata would outgrow their
 * caches and be rebuilt for every name. Further globs are therefore filed under a plain part,
 * `build7-*` under its start, and a text meets only those whose part it has.
 */

import { RegexSet } from "../regex/regex.js";
import type { Glob } from "./glob.js";
import { briefBytesOf } from "./os-text.js";

const OPTIONS = { bytes: true, unicode: false, dotAll: true };
const MAX_UNFILED = 256;
/** A huge list is split, so that no part of it meets the engine's limit on size. */
const MAX_PATTERN_CHARS = 1 << 16;
/** Looking for the plain parts of more globs than this takes longer than the search. */
const MAX_SCREENED = 24;
const PLACES = ["start", "end", "middles"] as const;

export const NONE = -1;

export interface Member {
  readonly glob: Glob;
  readonly isForDirectories?: boolean;
}

/** Members by one of their plain parts. That is in upper case, for the globs that ignore case. */
interface Shelf {
  readonly place: (typeof PLACES)[number];
  readonly groups: Map<string, Group>;
  readonly lengths: Set<number>;
}

export class GlobSearch {
  /** The greatest index that it has. */
  lastIndex = NONE;
  readonly #members: readonly Member[];
  readonly #unfiled: Group[] = [];
  #count = 0;
  #shelves: Shelf[] | undefined;

  constructor(members: readonly Member[]) {
    this.#members = members;
  }

  /** Takes one of the members. Indices must ascend. */
  add(index: number): void {
    this.lastIndex = index;
    const filed = ++this.#count > MAX_UNFILED ? this.#file(this.#members[index].glob) : undefined;
    (filed ?? this.#lastUnfiled()).add(index);
  }

  /** The index of the last member that matches, or `NONE`. */
  find(text: string, isDirectory: boolean): number {
    let last = NONE;
    for (const group of this.#unfiled) last = Math.max(last, group.find(text, isDirectory));
    if (this.#shelves === undefined) return last;
    for (const group of groupsFor(text.toUpperCase(), this.#shelves)) {
      last = Math.max(last, group.find(text, isDirectory));
    }
    return last;
  }

  #lastUnfiled(): Group {
    if (this.#unfiled.at(-1)?.isFull ?? true) this.#unfiled.push(new Group(this.#members));
    return this.#unfiled[this.#unfiled.length - 1];
  }

  /** The group for the part that the fewest other globs share, if it has a part and that has room. */
  #file(glob: Glob): Group | undefined {
    this.#shelves ??= PLACES.map((place) => ({ place, groups: new Map(), lengths: new Set() }));
    const choice = this.#shelves
      .flatMap((shelf) =>
        [glob[shelf.place]].flat().map((text) => {
          const part = text.toUpperCase();
          return { shelf, part, group: shelf.groups.get(part) ?? new Group(this.#members) };
        }),
      )
      .filter(({ part, group }) => part !== "" && !group.isFull)
      .sort((one, other) => one.group.size - other.group.size)
      .at(0);
    choice?.shelf.groups.set(choice.part, choice.group);
    choice?.shelf.lengths.add(choice.part.length);
    return choice?.group;
  }
}

function groupsFor(text: string, shelves: readonly Shelf[]): Set<Group> {
  const found = new Set<Group>();
  for (const { place, groups, lengths } of shelves) {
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
    if (indices.length <= MAX_SCREENED && !this.#mayMatch(text, isDirectory)) return NONE;
    this.#set ??= new RegexSet(
      indices.map((index) => `^${members[index].glob.pattern}$`),
      OPTIONS,
    );
    const bytes = briefBytesOf(text);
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
