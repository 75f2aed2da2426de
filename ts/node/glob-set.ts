/**
 * Finds the last of many globs that matches a path.
 *
 * Most globs are a plain name, a plain path or `*.ext`, and take one look-up however many there
 * are. The others, such as `build-*`, are left to a `GlobSearch`.
 */

import { GlobSearch, type Member, NONE } from "./glob-search.js";

/** Globs with the same name or extension are tried one by one, up to this many. */
const MAX_LISTED = 32;

/** A path as a set's globs see it. It is asked for only where the name does not settle the matter. */
export type Relative = (path: string) => string;

export class GlobSet<M extends Member> {
  readonly #members: readonly M[];
  /** Each list of indices here ascends. A plain path is under its last name. */
  readonly #byName = new Map<string, number[]>();
  readonly #byExtension = new Map<string, number[]>();
  readonly #inName: GlobSearch;
  readonly #inPath: GlobSearch;

  constructor(members: readonly M[]) {
    this.#members = members;
    this.#inName = new GlobSearch(members);
    this.#inPath = new GlobSearch(members);
    members.forEach(({ glob }, index) => {
      const list = this.#listFor(glob);
      if (list && list.length < MAX_LISTED) list.push(index);
      else (glob.isForName ? this.#inName : this.#inPath).add(index);
    });
  }

  get isEmpty(): boolean {
    return this.#members.length === 0;
  }

  /** `name` is the last name in `path`. */
  find(path: string, name: string, isDirectory: boolean, relative: Relative): M | undefined {
    let last = NONE;
    const named = this.#byName.size > 0 ? this.#byName.get(name) : undefined;
    if (named) last = this.#lastOf(named, isDirectory, name, relative(path));
    const suffixed =
      this.#byExtension.size > 0 ? this.#byExtension.get(extensionOf(name)) : undefined;
    if (suffixed) last = Math.max(last, this.#lastOf(suffixed, isDirectory, name, ""));
    if (this.#inName.lastIndex > last) last = Math.max(last, this.#inName.find(name, isDirectory));
    if (this.#inPath.lastIndex > last) {
      last = Math.max(last, this.#inPath.find(relative(path), isDirectory));
    }
    return last === NONE ? undefined : this.#members[last];
  }

  /** The last of the listed members that really applies. */
  #lastOf(list: number[], isDirectory: boolean, name: string, path: string): number {
    for (let at = list.length - 1; at >= 0; at--) {
      const { glob, isForDirectories } = this.#members[list[at]];
      if (isForDirectories && !isDirectory) continue;
      if (glob.isForName ? name.endsWith(glob.end) : path === glob.end) return list[at];
    }
    return NONE;
  }

  #listFor({ shape, end }: Member["glob"]): number[] | undefined {
    if (shape === "text") return listIn(this.#byName, end.slice(end.lastIndexOf("/") + 1));
    if (shape === "suffix" && end.includes(".")) return listIn(this.#byExtension, extensionOf(end));
    return undefined;
  }
}

function extensionOf(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot < 0 ? "" : name.slice(dot);
}

function listIn(lists: Map<string, number[]>, key: string): number[] {
  let list = lists.get(key);
  if (list === undefined) lists.set(key, (list = []));
  return list;
}
