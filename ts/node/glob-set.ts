/**
 * Finds the last of many globs that matches a path.
 *
 * Most globs are a plain name, a plain path or `*.ext`, and take one look-up however many there
 * are. The engine searches for all the others at once.
 */

import { RegexSet } from "../regex/regex.js";
import type { Glob } from "./glob.js";
import { toOsBytes } from "./os-text.js";

const OPTIONS = { bytes: true, unicode: false, dotAll: true };
/** A huge list is split, so that no part of it meets the engine's limit on size. */
const MAX_PATTERN_CHARS = 1 << 16;
const NONE = -1;

export interface Member {
  readonly glob: Glob;
  readonly isForDirectories?: boolean;
}

export class GlobSet<M extends Member> {
  /** Without this, `find` looks only at the name. */
  readonly needsPath: boolean;
  readonly #members: readonly M[];
  /** Each list of indices here ascends. */
  readonly #byName = new Map<string, number[]>();
  readonly #byPath = new Map<string, number[]>();
  readonly #byExtension = new Map<string, number[]>();
  readonly #searches: Search[] = [];

  constructor(members: readonly M[]) {
    this.#members = members;
    this.needsPath = members.some(({ glob }) => !glob.isForName);
    members.forEach(({ glob }, index) => {
      const extension = extensionOf(glob.suffix ?? "");
      if (glob.text !== undefined) {
        addTo(glob.isForName ? this.#byName : this.#byPath, glob.text, index);
      } else if (extension !== "") {
        addTo(this.#byExtension, extension, index);
      } else {
        this.#searchFor(glob).add(glob.pattern, index);
      }
    });
  }

  get isEmpty(): boolean {
    return this.#members.length === 0;
  }

  /** `name` is the last name in `path`. */
  find(path: string, name: string, isDirectory: boolean): M | undefined {
    let last = NONE;
    if (this.#byName.size > 0) last = this.#last(this.#byName.get(name), last, name, isDirectory);
    if (this.#byPath.size > 0) last = this.#last(this.#byPath.get(path), last, name, isDirectory);
    if (this.#byExtension.size > 0) {
      last = this.#last(this.#byExtension.get(extensionOf(name)), last, name, isDirectory);
    }
    for (const search of this.#searches) {
      if (search.lastIndex < last) continue;
      last = this.#last(search.matches(search.isForName ? name : path), last, name, isDirectory);
    }
    return last === NONE ? undefined : this.#members[last];
  }

  /** The greatest of `last` and the candidates that really apply. */
  #last(
    candidates: number[] | undefined,
    last: number,
    name: string,
    isDirectory: boolean,
  ): number {
    if (candidates === undefined) return last;
    for (let at = candidates.length - 1; at >= 0 && candidates[at] > last; at--) {
      const { glob, isForDirectories } = this.#members[candidates[at]];
      if (isForDirectories && !isDirectory) continue;
      if (glob.suffix === undefined || name.endsWith(glob.suffix)) return candidates[at];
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
  readonly #patterns: string[] = [];
  readonly #indices: number[] = [];
  #chars = 0;
  #set: RegexSet | undefined;

  constructor(isForName: boolean) {
    this.isForName = isForName;
  }

  get isFull(): boolean {
    return this.#chars > MAX_PATTERN_CHARS;
  }

  add(pattern: string, index: number): void {
    this.#patterns.push(`^${pattern}$`);
    this.#indices.push((this.lastIndex = index));
    this.#chars += pattern.length;
  }

  matches(text: string): number[] | undefined {
    this.#set ??= new RegexSet(this.#patterns, OPTIONS);
    const bytes = briefBytesOf(text);
    if (!this.#set.isMatch(bytes)) return undefined;
    return this.#set.matches(bytes).map((pattern) => this.#indices[pattern]);
  }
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
