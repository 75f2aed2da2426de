/**
 * Reads a file, and replaces it whole or not at all.
 *
 * The new bytes go to a temporary file beside it, which is flushed to the disk and then renamed over
 * it. A rename is atomic, so after a kill or a crash the name leads to the old bytes or to the new.
 */

import fs, { type BigIntStats } from "node:fs";
import { dirname, join } from "node:path";
import { tooLarge } from "../../errors.js";
import { MAX_LINE_LIMIT } from "../../lines/query.js";
import { HEAD_BYTES } from "../binary.js";
import { isSameFile } from "../listing.js";
import { toOsPath } from "../os-text.js";
import { copyAttributes, type Handle } from "./attributes.js";
import { leftAlone } from "./errors.js";

const PERMISSIONS = 0o7777n;
const OWNER_ONLY = 0o600;
/** A pipe that has taken the file's place would block. */
const READ = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

export interface StoredFile {
  /** Its real paths: one, or several that are hard links. */
  readonly names: readonly string[];
  readonly bytes: Buffer;
  /** From before it was read. */
  readonly status: BigIntStats;
}

/** Returns nothing, and reads no further, if the file's start is not `isWanted`. */
export function readStored(
  names: readonly string[],
  isWanted: (head: Buffer) => boolean,
): StoredFile | undefined {
  const status = fs.lstatSync(toOsPath(names[0]), { bigint: true });
  if (!status.isFile()) throw changedMeanwhile();
  return withOpen(names[0], READ, (file) => {
    const head = Buffer.allocUnsafe(Math.min(HEAD_BYTES, Number(status.size)));
    if (!isWanted(head.subarray(0, fs.readSync(file, head, 0, head.length, 0)))) return undefined;
    if (status.size > MAX_LINE_LIMIT) throw tooLarge();
    return { names, status, bytes: fs.readFileSync(file) };
  });
}

export function replaceStored(stored: StoredFile, bytes: Uint8Array): void {
  const { names, status } = stored;
  if (status.nlink > names.length) {
    const links = `only ${names.length} of its ${status.nlink} hard links`;
    throw leftAlone("other-links", `the search reached ${links}`);
  }
  // A rename asks only whether the folder may be written to.
  fs.accessSync(toOsPath(names[0]), fs.constants.W_OK);
  const temporaries = names.map(temporaryBeside);
  try {
    writeLike(temporaries[0], bytes, stored);
    for (const other of temporaries.slice(1)) link(temporaries[0], other);
    checkUnchanged(stored);
    renameAll(temporaries, names);
  } catch (error) {
    temporaries.forEach(discard);
    throw error;
  }
}

/** It is hidden, and is short however long the file's own name is. */
function temporaryBeside(path: string): string {
  return join(dirname(path), `.linrex-${Math.random().toString(36).slice(2)}.tmp`);
}

/** The new file is open to others only once it has the old one's owner and rights, and only then filled. */
function writeLike(path: string, bytes: Uint8Array, stored: StoredFile): void {
  const { mode } = stored.status;
  const isWindows = process.platform === "win32";
  // There a copy brings the attributes and the alternate data streams.
  if (isWindows) fs.copyFileSync(stored.names[0], path, fs.constants.COPYFILE_EXCL);
  withOpen(path, isWindows ? "r+" : "wx", (file) => {
    keepOwner(file, stored.status);
    if (!isWindows) keepAttributes({ path, descriptor: file }, stored);
    if (fs.fstatSync(file).size > 0) fs.ftruncateSync(file);
    fs.writeFileSync(file, bytes);
    // This comes last, since a write or a new owner clears the bits for set-user-ID.
    if (fs.fstatSync(file, { bigint: true }).mode !== mode)
      fs.fchmodSync(file, Number(mode & PERMISSIONS));
    fs.fsyncSync(file);
  });
}

function keepOwner(file: number, { uid, gid }: BigIntStats): void {
  const made = fs.fstatSync(file, { bigint: true });
  try {
    if (made.uid !== uid || made.gid !== gid) fs.fchownSync(file, Number(uid), Number(gid));
  } catch (cause) {
    throw leftAlone("owner", "its owner and group could not be kept", { cause });
  }
}

function keepAttributes(made: Handle, { names: [path], status }: StoredFile): void {
  withOpen(path, READ, (descriptor) => {
    if (!isSameFile(fs.fstatSync(descriptor, { bigint: true }), status)) throw changedMeanwhile();
    copyAttributes({ path, descriptor }, made);
  });
}

/** Times may be as coarse as two seconds, so the bytes are compared too. */
function checkUnchanged({ names, bytes, status }: StoredFile): void {
  const isAsItWas = (name: string): boolean => {
    const now = fs.lstatSync(toOsPath(name), { bigint: true, throwIfNoEntry: false });
    const keys = ["size", "mtimeNs", "ctimeNs", "mode", "uid", "gid", "nlink"] as const;
    return isSameFile(now, status) && keys.every((key) => now?.[key] === status[key]);
  };
  const isUnchanged =
    names.every(isAsItWas) &&
    fs.readFileSync(toOsPath(names[0])).equals(bytes) &&
    names.every(isAsItWas);
  if (!isUnchanged) throw changedMeanwhile();
}

/** If one name cannot be given the new file, those before it get the old one back. */
function renameAll(temporaries: readonly string[], names: readonly string[]): void {
  for (const [index, name] of names.entries()) {
    try {
      rename(temporaries[index], name);
    } catch (error) {
      for (let done = 0; done < index; done++) {
        link(name, temporaries[done]);
        rename(temporaries[done], names[done]);
      }
      throw error;
    }
  }
}

function changedMeanwhile(): Error {
  return leftAlone("changed-meanwhile", "something else changed it after it was read");
}

function withOpen<Result>(path: string, flags: fs.OpenMode, use: (file: number) => Result): Result {
  const file = fs.openSync(toOsPath(path), flags, OWNER_ONLY);
  try {
    return use(file);
  } finally {
    fs.closeSync(file);
  }
}

function link(existing: string, added: string): void {
  fs.linkSync(toOsPath(existing), toOsPath(added));
}

function rename(from: string, to: string): void {
  fs.renameSync(toOsPath(from), toOsPath(to));
}

function discard(path: string): void {
  try {
    fs.unlinkSync(toOsPath(path));
  } catch {
    // It was never made, or the error that led here says more.
  }
}
