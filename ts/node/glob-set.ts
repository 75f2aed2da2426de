/**
 * Finds the last of many globs that matches a path.
 *
 * Most globs are a plain name, a plain path or `*.ext`, and take one look-up however many there
 * are. The engine searches for all the others at once, but only in a name that has the plain parts
 * of one of them. So most ignore files are never compiled.
 */

import { RegexSet } from "../regex/regex.js";
import type { Glob } from "./glob.js";
import { toOsBytes } from "./os-text.js";

const OPTIONS = { bytes: true, unicode: false, dotAll: true };
/** A huge list is split, so that no part of it meets the engine's limit on size. */
const MAX_PATTERN_CHARS = 1 << 16;
/** Looking for the plain parts of more globs than this takes longer than the search. */
const MAX_SCREENED = 24;
const NONE = -1;

export interface Member {
  readonly glob: Glob;
  readonly isForDirectories?: boolean;
}

/** A path as a set's globs see it. It is asked for only where the name does not settle the matter. */
export type Relative = (path: string) => string;

export class GlobSet<M extends Member> {
  readonly #members: readonly M[];
  /** Each list of indices here ascends. A plain path is under its last name. */
  readonly #byName = new Map<string, number[]>();
  readonly #byExtension = new Map<string, number[]>();
  readonly #searches: Search[] = [];

  constructor(members: readonly M[]) {
    this.#members = members;
    members.forEach((member, index) => {
      const { shape, end } = member.glob;
      if (shape === "text") addTo(this.#byName, end.slice(end.lastIndexOf("/") + 1), index);
      else if (shape === "suffix" && end.includes("."))
        addTo(this.#byExtension, extensionOf(end), index);
      else this.#searchFor(member.glob).add(member, index);
    });
  }

  get isEmpty(): boolean {
    return this.#members.length === 0;
  }

  /** `name` is the last name in `path`. */
  find(path: string, name: string, isDirectory: boolean, relative: Relative): M | undefined {
    let last = NONE;
    const named = this.#byName.size > 0 ? this.#byName.get(name) : undefined;
    if (named) last = this.#last(named, last, isDirectory, name, relative(path));
    const suffixed =
      this.#byExtension.size > 0 ? this.#byExtension.get(extensionOf(name)) : undefined;
    if (suffixed) last = this.#last(suffixed, last, isDirectory, name, "");
    for (const search of this.#searches) {
      if (search.lastIndex < last) continue;
      const found = search.matches(search.isForName ? name : relative(path), isDirectory);
      if (found) last = this.#last(found, last, isDirectory, name, "");
    }
    return last === NONE ? undefined : this.#members[last];
  }

  /** The greatest of `last` and the candidates that really apply. */
  #last(
    candidates: number[],
    last: number,
    isDirectory: boolean,
    name: string,
    path: string,
  ): number {
    for (let at = candidates.length - 1; at >= 0 && candidates[at] > last; at--) {
      const { glob, isForDirectories } = this.#members[candidates[at]];
      if (isForDirectories && !isDirectory) continue;
      if (glob.shape === "suffix" && !name.endsWith(glob.end)) continue;
      if (glob.shape !== "text" || glob.isForName || path === glob.end) return candidates[at];
    }
    return last;
  }

  #searchFor({ isForName }: Glob): Search {
    let search = this.#searches.findLast((search) => search.isForName === isForName);
    if (search === undefined || search.isFull)
      this.#searches.push((search = new Search(isForName)));
    return search;
  }
}

/** Some globs in one automaton, which is compiled when it is first needed. */
class Search {
  readonly isForName: boolean;
  lastIndex = NONE;
  readonly #globs: Glob[] = [];
  readonly #globsForFiles: Glob[] = [];
  readonly #indices: number[] = [];
  #chars = 0;
  #set: RegexSet | undefined;

  constructor(isForName: boolean) {
    this.isForName = isForName;
  }

  get isFull(): boolean {
    return this.#chars > MAX_PATTERN_CHARS;
  }

  add({ glob, isForDirectories }: Member, index: number): void {
    this.#globs.push(glob);
    if (!isForDirectories) this.#globsForFiles.push(glob);
    this.#indices.push((this.lastIndex = index));
    this.#chars += glob.pattern.length;
  }

  matches(text: string, isDirectory: boolean): number[] | undefined {
    if (!mayMatch(isDirectory ? this.#globs : this.#globsForFiles, text)) return undefined;
    this.#set ??= new RegexSet(
      this.#globs.map(({ pattern }) => `^${pattern}$`),
      OPTIONS,
    );
    const bytes = briefBytesOf(text);
    if (!this.#set.isMatch(bytes)) return undefined;
    return this.#set.matches(bytes).map((pattern) => this.#indices[pattern]);
  }
}

function mayMatch(globs: readonly Glob[], text: string): boolean {
  if (globs.length > MAX_SCREENED) return true;
  const [first, last] = [text.charCodeAt(0), text.charCodeAt(text.length - 1)];
  for (const { start, middle, end } of globs) {
    // One character settles most, and needs no call.
    if (start !== "" && (start.charCodeAt(0) !== first || !text.startsWith(start))) continue;
    if (end !== "" && (end.charCodeAt(end.length - 1) !== last || !text.endsWith(end))) continue;
    if (text.includes(middle)) return true;
  }
  return false;
}

const scratch = new Uint8Array(256);
const scratchViews: (Uint8Array | undefined)[] = new Array<undefined>(scratch.length + 1);

/** Valid until the next call. A usual path costs no allocation. */
export function briefBytesOf(text: string): Uint8Array {
  if (text.length > scratch.length) return toOsBytes(text);
  let bits = 0;
  for (let at = 0; at < text.length; at++) bits |= scratch[at] = text.charCodeAt(at);
  if (bits >= 0x80) return toOsBytes(text);
  return (scratchViews[text.length] ??= scratch.subarray(0, text.length));
}

function extensionOf(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot < 0 ? "" : name.slice(dot);
}

function addTo(lists: Map<string, number[]>, key: string, index: number): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [index]);
  else list.push(index);
}
