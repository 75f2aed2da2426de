/** Where git keeps the ignore files that lie outside a working tree. */

import { dirname, join } from "node:path";
import { asPrefix, readIfFile, resolveFrom } from "./listing.js";
import { decodeLines } from "./text-lines.js";

const LINK_PREFIX = "gitdir: ";

/** For a worktree, whose `.git` is a file, the folder that it shares with the repository. */
export function commonFolderOf(dotGit: string): string | undefined {
  const link = linesOf(dotGit).at(0);
  if (!link?.startsWith(LINK_PREFIX)) return undefined;
  const own = resolveFrom(asPrefix(dirname(dotGit)), link.slice(LINK_PREFIX.length));
  const common = linesOf(`${own}/commondir`).at(0);
  return common === undefined ? undefined : resolveFrom(asPrefix(own), common);
}

/** The user's own ignore file, which applies in every repository. It may not exist. */
export function globalIgnoreFile(): string {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_SYSTEM, XDG_CONFIG_HOME } = process.env;
  const home = homeFolder();
  const folder = join(XDG_CONFIG_HOME || join(home, ".config"), "git");
  const configs = [
    GIT_CONFIG_GLOBAL,
    join(home, ".gitconfig"),
    join(folder, "config"),
    GIT_CONFIG_SYSTEM || "/etc/gitconfig",
  ];
  for (const config of configs) {
    const file = config ? excludesFileIn(linesOf(config)) : undefined;
    if (file !== undefined) return file.startsWith("~/") ? join(home, file.slice(2)) : file;
  }
  return join(folder, "ignore");
}

/** The last value of `core.excludesFile`. */
function excludesFileIn(lines: readonly string[]): string | undefined {
  let section = "";
  let file: string | undefined;
  for (let line of lines.map((line) => line.trim())) {
    if (line.startsWith("[")) {
      const end = line.indexOf("]");
      [section, line] = [line.slice(1, end).toLowerCase(), line.slice(end + 1)];
    }
    const equals = line.indexOf("=");
    const key = line.slice(0, Math.max(0, equals)).trim().toLowerCase();
    if (section === "core" && key === "excludesfile") file = valueOf(line.slice(equals + 1));
  }
  return file;
}

/** Without its quotes, escapes and comment. */
function valueOf(written: string): string {
  let value = "";
  let isQuoted = false;
  for (let at = 0; at < written.length; at++) {
    const char = written[at];
    if (!isQuoted && (char === "#" || char === ";")) break;
    if (char === '"') isQuoted = !isQuoted;
    else if (char === "\\" && '\\"'.includes(written.at(at + 1) ?? " ")) value += written[++at];
    else value += char;
  }
  return value.trim();
}

/** `homedir` throws for a user who has none, as in some containers. */
function homeFolder(): string {
  const os = process.getBuiltinModule("node:os");
  try {
    return os.homedir();
  } catch {
    return "/";
  }
}

/** As in git, a file that cannot be read counts as empty. */
function linesOf(path: string): string[] {
  try {
    return decodeLines(readIfFile(path) ?? new Uint8Array());
  } catch {
    return [];
  }
}
