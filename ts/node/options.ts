/** Checks the paths and options of a walk. */

import { fileURLToPath } from "node:url";
import { isUint8Array } from "../core/bytes.js";
import { checkBoolean, checkChoice, checkCount, checkStrings, wrongType } from "../core/check.js";
import { CANCEL_KEYS } from "../lines/cancel.js";
import { FileTypes } from "./file-types.js";
import { asPrefix, resolveFrom, workingDirectory } from "./listing.js";
import { SORT_KEYS } from "./order.js";
import { fromOsBytes } from "./os-text.js";
import type { WalkOptions } from "./types.js";
import type { TreeOptions, WalkerOptions } from "./walker.js";

const CHECKS: Record<keyof TreeOptions, (name: string, value: unknown) => unknown> = {
  hidden: checkBoolean,
  followLinks: checkBoolean,
  maxDepth: checkCount,
  maxFileSize: checkCount,
  oneFileSystem: checkBoolean,
  globs: checkStrings,
  caseInsensitiveGlobs: checkStrings,
  types: checkStrings,
  ignore: checkBoolean,
  ignoreDot: checkBoolean,
  ignoreVcs: checkBoolean,
  ignoreExclude: checkBoolean,
  ignoreGlobal: checkBoolean,
  ignoreParent: checkBoolean,
  requireGit: checkBoolean,
  ignoreFiles: checkStrings,
  ignoreFileCaseInsensitive: checkBoolean,
  sort: (name, value) => checkChoice(name, value, SORT_KEYS),
  reverse: checkBoolean,
};

export const WALK_KEYS = [...Object.keys(CHECKS), "cwd", "fileTypes", ...CANCEL_KEYS];

export function walkerOptionsOf(options: WalkOptions): WalkerOptions & { base: string } {
  const checked = Object.entries(CHECKS).flatMap(([name, check]) => {
    const value = options[name as keyof TreeOptions];
    return value === undefined ? [] : [[name, check(name, value)]];
  });
  const { cwd = ".", fileTypes = {}, reverse, sort = reverse ? "path" : undefined } = options;
  checkAllApply(options);
  return {
    ...(Object.fromEntries(checked) as TreeOptions),
    sort,
    base: asPrefix(resolveFrom(workingDirectory(), pathOf("cwd", cwd) || ".")),
    typeDefinitions: definitionsOf(fileTypes),
    reportSkipped: true,
    limitsNamedFiles: true,
  };
}

/** Refuses the values that the command would pass over in silence. */
function checkAllApply(options: WalkOptions): void {
  const { ignore = true, ignoreVcs = ignore } = options;
  for (const name of ["ignoreExclude", "ignoreGlobal"] as const) {
    if (options[name] && !ignoreVcs) throw new TypeError(`${name} needs ignoreVcs, which is off`);
  }
  for (const name of ["globs", "caseInsensitiveGlobs"] as const) {
    const comment = options[name]?.find((glob) => glob.startsWith("#"));
    if (comment === undefined) continue;
    throw new TypeError(`${name} has '${comment}', which is a comment: write \\# for a first #`);
  }
}

export function rootsOf(paths: unknown): string[] | undefined {
  if (paths === undefined) return undefined;
  if (!Array.isArray(paths)) return [pathOf("paths", paths)];
  return Array.from(paths, (path, at) => pathOf(`paths[${at}]`, path));
}

function pathOf(name: string, path: unknown): string {
  if (typeof path === "string") return path;
  if (isUint8Array(path)) return fromOsBytes(path);
  if (typeof path === "object" && path !== null && "href" in path)
    return fileURLToPath(path as URL);
  throw wrongType(name, "a string, a URL or bytes", path);
}

function definitionsOf(fileTypes: unknown): FileTypes {
  if (Object.prototype.toString.call(fileTypes) !== "[object Object]") {
    throw wrongType("fileTypes", "an object", fileTypes);
  }
  const definitions = new FileTypes();
  for (const [name, globs] of Object.entries(fileTypes as object)) {
    definitions.clear(name);
    definitions.define(name, checkStrings(`fileTypes.${name}`, globs));
  }
  return definitions;
}
