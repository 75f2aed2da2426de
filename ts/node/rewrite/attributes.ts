/**
 * Gives a new file the access control list and the extended attributes of an old one.
 *
 * The mode alone would not do. With a list, the group's bits are the list's mask, and would become the
 * group's own rights. Node can read neither, so the system's `cp` copies them.
 */

import type { SpawnSyncReturns } from "node:child_process";
import { leftAlone } from "./errors.js";

/** An open file. */
export interface Handle {
  readonly path: string;
  readonly descriptor: number;
}

/** GNU's `-p` leaves extended attributes out, and its `-a` would keep quiet about one that is lost. */
const GNU_FLAGS = ["--attributes-only", "--preserve=mode,xattr"];
/** So that no `cp` of a project's, or of another system's, is taken for this system's. */
const SYSTEM_FOLDERS = "/usr/bin:/bin";

/** It may copy the contents too. On Linux with no `cp` that has GNU's flags, as on Alpine, it copies nothing. */
export function copyAttributes(from: Handle, to: Handle): void {
  const isLinux = process.platform === "linux";
  // On Linux a path need not be UTF-8, and Node could not pass such a one.
  const { status, signal, stderr, error } = isLinux
    ? cp([...GNU_FLAGS, "/proc/self/fd/3", "/proc/self/fd/4"], from.descriptor, to.descriptor)
    : cp(["-p", from.path, to.path]);
  if (status === 0 || (isLinux && lacksGnuCp())) return;
  const why = error?.message ?? (stderr.trim() || `cp ended with ${signal ?? status}`);
  throw leftAlone("attributes", `its attributes could not be kept (${why})`);
}

function lacksGnuCp(): boolean {
  const { status, error } = cp([...GNU_FLAGS, "--version"]);
  return status === null
    ? error !== undefined && "code" in error && error.code === "ENOENT"
    : status > 0;
}

function cp(args: string[], ...descriptors: number[]): SpawnSyncReturns<string> {
  const run = () =>
    process.getBuiltinModule("node:child_process").spawnSync("cp", args, {
      stdio: ["ignore", "ignore", "pipe", ...descriptors],
      env: { PATH: [SYSTEM_FOLDERS, process.env.PATH].filter(Boolean).join(":") },
      encoding: "utf8",
    });
  // Ctrl-C reaches it too, but the caller may mean to finish the file in hand.
  const result = run();
  return result.signal === null ? result : run();
}
