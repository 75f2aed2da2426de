/**
 * Reads a regular file up to the size that it had early in its search.
 *
 * In `linrex ERROR | tee errors.log`, the output reaches a searched file through another program.
 * Reading that file to its end would never finish, and would fill the disk.
 */

import { fstatSync } from "node:fs";

/** Fills the start of a buffer and returns the count, which is 0 at the end of the file. */
export type Read = (into: Uint8Array) => number;

export function boundedReader(descriptor: number, read: Read): Read {
  let total = 0;
  let limit: number | undefined;
  return (into) => {
    const left = (limit ?? Infinity) - total;
    const count = left === 0 ? 0 : read(left < into.length ? into.subarray(0, left) : into);
    // Most files take one read, and never pay for the `fstat`.
    if (count > 0 && total > 0) limit ??= limitOf(descriptor, total + count);
    total += count;
    return count;
  };
}

/** Pipes have no size, and the files of `/proc` claim to be empty. */
function limitOf(descriptor: number, alreadyRead: number): number {
  const status = fstatSync(descriptor);
  return status.isFile() && status.size >= alreadyRead ? status.size : Infinity;
}
