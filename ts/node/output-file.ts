/** The file that a command's output goes to. A search of that file would feed on its own results. */

import { type BigIntStats, fstatSync, readlinkSync } from "node:fs";
import { basename } from "node:path";
import { isSameFile, statusOf } from "./listing.js";
import { fromOsBytes } from "./os-text.js";

export class OutputFile {
  readonly #status: BigIntStats;
  /** Its only name, if that is known, which saves a look at every other file. */
  readonly #name: string | undefined;

  /** Returns nothing unless `descriptor` is open on a regular file. */
  static of(descriptor: number): OutputFile | undefined {
    try {
      const status = fstatSync(descriptor, { bigint: true });
      return status.isFile() ? new OutputFile(descriptor, status) : undefined;
    } catch {
      return undefined;
    }
  }

  private constructor(descriptor: number, status: BigIntStats) {
    this.#status = status;
    try {
      const path = fromOsBytes(readlinkSync(`/proc/self/fd/${descriptor}`, "buffer"));
      this.#name = status.nlink > 1 ? undefined : basename(path);
    } catch {
      this.#name = undefined;
    }
  }

  isOpenAs(descriptor: number): boolean {
    return isSameFile(fstatSync(descriptor, { bigint: true }), this.#status);
  }

  /** `name` is the last name in `path`, given only if that is known not to be a link. */
  is(path: string, name?: string): boolean {
    if (name !== undefined && this.#name !== undefined && name !== this.#name) return false;
    return isSameFile(statusOf(path), this.#status);
  }
}
