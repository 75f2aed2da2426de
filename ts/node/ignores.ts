/**
 * The ignore files that apply in a folder, in their order of precedence.
 *
 * The kind of file counts first, and then its depth: a `.ignore` far above overrules the
 * `.gitignore` next to a path. Git's files count only inside a repository, and end at its root.
 */

import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { commonFolderOf, globalIgnoreFile } from "./git.js";
import type { GlobSet, Relative } from "./glob-set.js";
import { asPrefix, type Listed, readIfFile, realPath, resolveFrom, statusOf } from "./listing.js";
import { describeOsError } from "./os-error.js";
import { toOsPath } from "./os-text.js";
import { parseIgnoreFile, relativeTo, type Rule, withSlashes } from "./rules.js";

export interface IgnoreOptions {
  /** The default of the next five. */
  ignore?: boolean;
  /** Whether `.ignore` and `.rgignore` files count. */
  ignoreDot?: boolean;
  /** Whether `.gitignore` files count, and with them the next two. */
  ignoreVcs?: boolean;
  /** Whether `.git/info/exclude` counts. */
  ignoreExclude?: boolean;
  /** Whether the file that git's `core.excludesFile` names counts. */
  ignoreGlobal?: boolean;
  /** Whether the ignore files above a given folder count. */
  ignoreParent?: boolean;
  /** Git's files count only inside a repository, unless this is false. */
  requireGit?: boolean;
  /** More ignore files, which all others overrule. Their rules start from the working directory. */
  ignoreFiles?: readonly string[];
  ignoreFileCaseInsensitive?: boolean;
}

/** Takes what is wrong with an ignore file. `isAbove` says that it lies above the walk. */
type OnError = (file: string, message: string, error: Error, isAbove: boolean) => void;

/** The kinds of ignore file in a folder, the strongest first. */
const [RGIGNORE, IGNORE, GITIGNORE, EXCLUDE] = [0, 1, 2, 3];
const MARKERS = [".rgignore", ".ignore", ".gitignore", ".git", ".jj"];
const DOT = 0x2e;

/** What one folder holds. */
interface FolderRules {
  readonly files: { readonly kind: number; readonly rules: GlobSet<Rule> }[];
  readonly isRepository: boolean;
}

interface RuleSet {
  readonly rules: GlobSet<Rule>;
  readonly relative: Relative;
}

export class Ignores {
  readonly #loader: IgnoreLoader;
  readonly #inFolders: readonly (RuleSet & { readonly kind: number })[];
  readonly #isInRepository: boolean;
  #active: readonly RuleSet[] | undefined;

  constructor(
    loader: IgnoreLoader,
    inFolders: readonly (RuleSet & { readonly kind: number })[],
    isInRepository: boolean,
  ) {
    this.#loader = loader;
    this.#inFolders = inFolders;
    this.#isInRepository = isInRepository;
  }

  /** The rule that decides about a path, if any does. */
  find(path: string, name: string, isDirectory: boolean): Rule | undefined {
    for (const { rules, relative } of (this.#active ??= this.#activeRuleSets())) {
      const rule = rules.find(path, name, isDirectory, relative);
      if (rule !== undefined) return rule;
    }
    return undefined;
  }

  /** With a deeper folder's files added. */
  with({ files, isRepository }: FolderRules, relative: Relative): Ignores {
    if (files.length === 0 && !isRepository) return this;
    const outer = this.#inFolders.filter(({ kind }) => !isRepository || kind < GITIGNORE);
    const all = [...files.map((file) => ({ ...file, relative })), ...outer];
    all.sort((one, other) => one.kind - other.kind);
    return new Ignores(this.#loader, all, isRepository || this.#isInRepository);
  }

  #activeRuleSets(): RuleSet[] {
    const { explicit } = this.#loader;
    return this.#isInRepository
      ? [...this.#inFolders, ...this.#loader.global(), ...explicit]
      : [...this.#inFolders.filter(({ kind }) => kind < GITIGNORE), ...explicit];
  }
}

/** Finds and reads the ignore files of one walk. */
export class IgnoreLoader {
  readonly explicit: RuleSet[];
  readonly #options: Required<Omit<IgnoreOptions, "ignore" | "ignoreFiles">>;
  readonly #onError: OnError;
  readonly #relative: Relative;
  readonly #above = new Map<string, FolderRules>();
  #global: RuleSet[] | undefined;

  constructor(options: IgnoreOptions, base: string | undefined, onError: OnError) {
    const { ignore = true, ignoreVcs = ignore, ignoreFiles = [] } = options;
    this.#options = {
      ignoreDot: options.ignoreDot ?? ignore,
      ignoreVcs,
      ignoreExclude: ignoreVcs && (options.ignoreExclude ?? true),
      ignoreGlobal: ignoreVcs && (options.ignoreGlobal ?? true),
      ignoreParent: options.ignoreParent ?? ignore,
      requireGit: options.requireGit ?? true,
      ignoreFileCaseInsensitive: options.ignoreFileCaseInsensitive ?? false,
    };
    this.#onError = onError;
    this.#relative = relativeTo(base);
    // These may be pipes. As in ripgrep, the option about case does not reach them.
    const read = (file: string): Buffer => readFileSync(toOsPath(resolveFrom(base, file)));
    const sets = ignoreFiles.map((file) => this.#load(file, false, read, false));
    this.explicit = this.#fromWorkingDirectory(sets.reverse());
  }

  global(): RuleSet[] {
    return (this.#global ??= this.#options.ignoreGlobal
      ? this.#fromWorkingDirectory([this.#load(globalIgnoreFile(), false)])
      : []);
  }

  /** What applies to a folder that is named to the walk, whose paths begin with `prefix`. */
  above(folder: string, prefix: string): Ignores {
    const { ignoreParent, ignoreVcs, requireGit } = this.#options;
    let ignores = new Ignores(this, [], !requireGit);
    const real = ignoreParent || ignoreVcs ? realPath(folder) : undefined;
    if (real === undefined) return ignores;
    for (const parent of parentsOf(real)) {
      let found = this.#above.get(parent);
      found ??= this.#examine(parent, (name) => statusOf(parent + name) !== undefined, true);
      this.#above.set(parent, found);
      const between = asPrefix(real).slice(parent.length);
      ignores = ignores.with(ignoreParent ? found : { ...found, files: [] }, (path) =>
        withSlashes(between + path.slice(prefix.length)),
      );
    }
    return ignores;
  }

  /** What applies inside a folder. Its listing shows which files are there, at no further cost. */
  inside(outer: Ignores, folder: string, prefix: string, entries: readonly Listed[]): Ignores {
    let markers: string[] | undefined;
    for (const { name } of entries) {
      if (name.charCodeAt(0) === DOT && MARKERS.includes(name)) (markers ??= []).push(name);
    }
    if (markers === undefined) return outer;
    const found = this.#examine(asPrefix(folder), (name) => markers.includes(name), false);
    return outer.with(found, (path) => withSlashes(path.slice(prefix.length)));
  }

  #examine(prefix: string, has: (name: string) => boolean, isAbove: boolean): FolderRules {
    const { ignoreDot, ignoreVcs, ignoreExclude, requireGit } = this.#options;
    const files: FolderRules["files"] = [];
    const add = (kind: number, file: string): void => {
      const rules = this.#load(file, isAbove);
      if (rules) files.push({ kind, rules });
    };
    if (ignoreDot && has(".rgignore")) add(RGIGNORE, `${prefix}.rgignore`);
    if (ignoreDot && has(".ignore")) add(IGNORE, `${prefix}.ignore`);
    if (!ignoreVcs) return { files, isRepository: false };
    if (has(".gitignore")) add(GITIGNORE, `${prefix}.gitignore`);
    const git = has(".git") ? statusOf(`${prefix}.git`) : undefined;
    if (git && ignoreExclude) {
      const common = git.isDirectory() ? `${prefix}.git` : commonFolderOf(`${prefix}.git`);
      if (common !== undefined) add(EXCLUDE, `${common}/info/exclude`);
    }
    return { files, isRepository: requireGit && (git !== undefined || has(".jj")) };
  }

  #fromWorkingDirectory(sets: (GlobSet<Rule> | undefined)[]): RuleSet[] {
    return sets.flatMap((rules) => (rules ? { rules, relative: this.#relative } : []));
  }

  #load(
    file: string,
    isAbove: boolean,
    read = readIfFile,
    caseInsensitive = this.#options.ignoreFileCaseInsensitive,
  ): GlobSet<Rule> | undefined {
    let bytes;
    try {
      bytes = read(file);
    } catch (error) {
      this.#onError(file, `${file}: ${describeOsError(error)}`, error as Error, false);
    }
    if (bytes === undefined) return undefined;
    const { rules, errors } = parseIgnoreFile(file, bytes, caseInsensitive);
    const message = errors.join("\n");
    if (message !== "") this.#onError(file, message, new SyntaxError(message), isAbove);
    return rules.isEmpty ? undefined : rules;
  }
}

/** As prefixes, the outermost first. */
function parentsOf(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [] : [...parentsOf(parent), asPrefix(parent)];
}
