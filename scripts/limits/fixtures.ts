/** The files that trials search. Each is written into the working directory under its own name. */

import { appendFileSync, linkSync, mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { filled, GiB, MiB, times } from "./large.js";

export const FILES = 300_000;
/** Close to the longest path that the system allows. */
export const DEPTH = process.platform === "linux" ? 1500 : 400;
export const LARGE_BYTES = 3 * GiB;

/** One file in ten has a needle. The files are links to ten, which are far quicker to make. */
function writeMany(name: string, folderOf: (index: number) => string): void {
  const originals = times(10, (index) => `${name}-${index}`);
  originals.forEach((path, index) => writeFileSync(path, index === 0 ? "hay\nneedle\n" : "hay\n"));
  for (let index = 0; index < FILES; index++) {
    if (index % 10 === 0) mkdirSync(folderOf(index), { recursive: true });
    linkSync(originals[index % 10], `${folderOf(index)}/file${index}.txt`);
  }
}

export const fixtures = {
  tree: () =>
    writeMany("tree", (index) => `tree/${Math.floor(index / 3000)}/${Math.floor(index / 10)}`),
  folder: () => writeMany("folder", () => "folder"),
  deep() {
    for (let depth = 0, path = "deep"; depth < DEPTH; depth++, path += "/d") {
      mkdirSync(path);
      writeFileSync(`${path}/f`, "needle\n");
    }
  },
  /** 100,000 rules of five kinds, each of which leaves out one file of the tree. */
  rules() {
    const rule = (index: number) =>
      [
        `file${index}.txt`,
        `*e${index}.txt`,
        `file${index}.*`,
        `*le${index}.?*`,
        `tree/*/*/file${index}.t[x]t`,
      ][index % 5];
    writeFileSync("rules", times(100_000, (index) => `${rule(3 * index)}\n`).join(""));
  },
  /** It has a needle in each MiB. */
  large() {
    const block = `${"x".repeat(63)}\n`.repeat(16_383) + "needle\n".padStart(64);
    const bytes = filled(64 * MiB, block);
    for (let size = 0; size < LARGE_BYTES; size += bytes.length) appendFileSync("large", bytes);
  },
  zeros() {
    writeFileSync("zeros", "");
    truncateSync("zeros", 1.25 * GiB);
    appendFileSync("zeros", "needle\n");
  },
  dense: () => writeFileSync("dense", filled(40e6, "x\n")),
};

export type Fixture = keyof typeof fixtures;
