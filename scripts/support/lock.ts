/**
 * A lock between processes, which names its holder's process ID. A lock that a timer keeps fresh would
 * go stale here, as the holder runs compilers synchronously for minutes.
 */

import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { announce } from "./programs.js";

const POLL_MS = 200;

/** Does `work` while no other process holds `lockFile`. A dead process's lock does not count. */
export async function withLock(lockFile: string, work: () => void | Promise<void>): Promise<void> {
  mkdirSync(dirname(lockFile), { recursive: true });
  for (let attempt = 0; !tryToLock(lockFile); attempt++) {
    if (attempt === 1) announce(`waiting for the process that holds ${lockFile}`);
    await sleep(POLL_MS);
    if (isAbandoned(lockFile)) rmSync(lockFile, { force: true });
  }
  try {
    await work();
  } finally {
    rmSync(lockFile, { force: true });
  }
}

function tryToLock(lockFile: string): boolean {
  try {
    writeFileSync(lockFile, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** A missing file does not count as abandoned, since removing it could remove the next holder's lock. */
function isAbandoned(lockFile: string): boolean {
  try {
    const holder = Number(readFileSync(lockFile, "utf8"));
    // Signal 0 only asks whether the process exists.
    return !(holder > 0 && holder !== process.pid && process.kill(holder, 0));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ENOENT";
  }
}
