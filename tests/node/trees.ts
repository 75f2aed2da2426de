/** Folders for the tests of walking: written out from a table, or generated from a seed. */

import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { toOsPath } from "../../ts/node/os-text.js";
import { list } from "../dialects/generate.js";
import { randomBelow } from "../support/arbitraries.js";

/** A path that ends in a slash is a folder. */
export type Tree = Record<string, string | Uint8Array | { link: string }>;

/** Makes the tree the working directory until the test ends, with `home` in it as the user's. */
export function enterTree(tree: Tree, folder = "."): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "linrex-tree-")));
  for (const [name, content] of Object.entries(tree)) {
    const path = `${root}/${name}`;
    mkdirSync(toOsPath(name.endsWith("/") ? path : dirname(path)), { recursive: true });
    if (typeof content === "object" && "link" in content) symlinkSync(content.link, toOsPath(path));
    else if (!name.endsWith("/")) writeFileSync(toOsPath(path), content);
  }
  const before = process.cwd();
  process.chdir(join(root, folder));
  vi.stubEnv("HOME", `${root}/home`);
  vi.stubEnv("GIT_CONFIG_SYSTEM", `${root}/home/system`);
  for (const name of ["XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL"]) vi.stubEnv(name, undefined);
  onTestFinished(() => {
    process.chdir(before);
    vi.unstubAllEnvs();
    rmSync(root, { recursive: true });
  });
  return root;
}

export function emptyFiles(...paths: string[]): Tree {
  return Object.fromEntries(paths.map((path) => [path, ""]));
}

/** Runs `action` without the right to read everything, which root has. */
export async function unprivileged<T>(action: () => T | Promise<T>): Promise<T> {
  const NOBODY = 65534;
  if (process.geteuid?.() !== 0) return action();
  process.seteuid?.(NOBODY);
  try {
    return await action();
  } finally {
    process.seteuid?.(0);
  }
}

export const FOLDERS = list`a b ab src A .d é a.b`;
const FILES = [
  ...list`x y xy X x.c y.c x.C x.js x.min.js .x .x.c x~ é.c #x !x [x] {x} x,y a-b Makefile x.`,
  "x y",
  "x ",
  "x\udcff.c",
];
const NAME_GLOBS = list`* * ** x* *.c *.c *.js *.min.js *x* ? ?? x.? ?.c [xy] [a-c]* *.[cC] .* *~ *y
  \#x \!x \[x] [[]x] *[!c] a** **b x\y []x]* [x-] *.`;

export class TreeGenerator {
  readonly below = randomBelow(Number(process.env.LINREX_SEED ?? 1));
  readonly #nameGlobs: string[];

  /** git has no braces, and ripgrep's negated classes also match a slash. */
  constructor(dialect: "git" | "ripgrep") {
    const own = list`{x,y} *.{c,js} {a,{b,src}} {,x}y {**/x,a/**} a[!x]b {a/x,y} \{x\} [a-b-x] [é]*`;
    this.#nameGlobs = dialect === "git" ? NAME_GLOBS : [...NAME_GLOBS, ...own];
  }

  chance(oneIn: number): boolean {
    return this.below(oneIn) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  some<T>(most: number, make: () => T): T[] {
    return Array.from({ length: 1 + this.below(most) }, make);
  }

  glob(): string {
    const last = this.pick([this.#nameGlobs, this.#nameGlobs, FOLDERS, list`x y x.c X é.c .x`]);
    const folders = this.chance(3)
      ? this.some(2, () => this.pick([...FOLDERS, "*", "**", "**"]))
      : [];
    const glob = [...folders, this.pick(last)].join("/");
    return (
      (this.chance(4) ? "!" : "") + (this.chance(5) ? "/" : "") + glob + (this.chance(6) ? "/" : "")
    );
  }

  rules(): string {
    const line = (): string =>
      this.chance(8) ? this.pick(["", "#x", "x\\ ", "y  "]) : this.glob();
    return this.some(4, line).join("\n") + (this.chance(4) ? "" : "\n");
  }

  /** Files and folders below `folder`. `furnish` adds what else each folder holds. */
  tree(folder: string, furnish: (folder: string) => Tree, depth = 0): Tree {
    const tree: Tree = { [`${folder}/`]: "", ...furnish(folder) };
    for (const name of this.some(7, () => this.pick(FILES))) {
      tree[`${folder}/${name}`] = "text\n".repeat(this.below(3));
    }
    const names = depth < 3 ? this.some(3 - depth, () => this.pick(FOLDERS)) : [];
    for (const name of new Set(names)) {
      Object.assign(tree, this.tree(`${folder}/${name}`, furnish, depth + 1));
    }
    return tree;
  }
}
