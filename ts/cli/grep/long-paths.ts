/**
 * Reaches files whose paths are longer than the system takes, as `grep -r` does. Node has no
 * `openat`, so this changes the working directory a few folders at a time, and then changes it back.
 */

import { workingDirectory } from "../../node/listing.js";
import { codeOf } from "../blocking.js";

/** At three bytes for each UTF-16 unit, this is within `PATH_MAX`, which is 1024 on macOS. */
const MAX_LENGTH = 340;

/** Calls `use` with a path that the system takes, and that is valid only during the call. */
export function withShortPath<Result>(path: string, use: (path: string) => Result): Result {
  try {
    return use(path);
  } catch (error) {
    // `chdir` takes only UTF-8.
    if (codeOf(error) !== "ENAMETOOLONG" || !workingDirectory().isWellFormed()) throw error;
  }
  const home = process.cwd();
  try {
    return use(approach(path));
  } finally {
    process.chdir(approach(home));
  }
}

/** Enters the first folders of `path`, and returns the rest. */
function approach(path: string): string {
  while (path.length > MAX_LENGTH) {
    const folders = path.slice(0, path.lastIndexOf("/", MAX_LENGTH) + 1);
    if (folders === "" || !folders.isWellFormed()) break;
    process.chdir(folders);
    path = path.slice(folders.length);
    while (path.startsWith("/")) path = path.slice(1);
  }
  return path || ".";
}
