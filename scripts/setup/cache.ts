/** Keeps installed tools in the user's cache folder, where every clone shares them. */

import { existsSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { withLock } from "../support/lock.js";
import { announce } from "../support/programs.js";

const cacheFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "linrex");

// A conda environment cannot be moved once made, so a marker stands in for an atomic rename.
const FINISHED = ".installed";

/** The tool's folder, if its installation ran to the end. */
export function findCached(name: string): string | undefined {
  const folder = join(cacheFolder, name);
  return existsSync(join(folder, FINISHED)) ? folder : undefined;
}

/** The tool's folder, after `install` has filled it if that was needed. */
export async function ensureCached(
  name: string,
  install: (folder: string) => void,
): Promise<string> {
  const folder = join(cacheFolder, name);
  await withLock(`${folder}.lock`, () => {
    if (findCached(name)) return;
    announce(`installing ${name} into ${folder}`);
    rmSync(folder, { recursive: true, force: true });
    install(folder);
    writeFileSync(join(folder, FINISHED), "");
  });
  return folder;
}
