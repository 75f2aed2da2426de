/** `linrex/node` and the two commands, on very many files and on very large ones. */

import { type PathEvent, searchPaths, walk, type WalkEvent } from "linrex/node";
import { DEPTH, FILES, type Fixture, LARGE_BYTES } from "./fixtures.js";
import { MiB } from "./large.js";
import { type CommandTrial, type Trial, trial } from "./trial.js";

async function countOf(
  type: string,
  events: AsyncIterable<WalkEvent | PathEvent>,
): Promise<number> {
  let count = 0;
  for await (const event of events) {
    if (event.type === "error") throw event.error;
    if (event.type === type) count++;
  }
  return count;
}

function command(
  about: string,
  line: string,
  expected: number,
  needs: Fixture[],
  maxBytes = 256 * MiB,
): CommandTrial {
  const [program, ...args] = line.split(" ");
  return { name: `files: ${program}, ${about}`, program, args, expected, needs, maxBytes };
}

function inEachWay(
  about: string,
  path: Fixture,
  files: number,
  needles: number,
  maxBytes: number,
): (Trial | CommandTrial)[] {
  const needs = [path];
  const walks = () => countOf("file", walk(path));
  const searches = () => countOf("match", searchPaths("needle", path));
  return [
    { ...trial(`files: walk, ${about}`, files, walks, maxBytes), needs },
    { ...trial(`files: searchPaths, ${about}`, needles, searches, maxBytes), needs },
    command(about, `linrex -j2 needle ${path}`, needles, needs, maxBytes),
    command(about, `linrex-grep -r needle ${path}`, needles, needs, maxBytes),
  ];
}

export const fileTrials = [
  ...inEachWay("a tree of 300,000", "tree", FILES, FILES / 10, 192 * MiB),
  ...inEachWay("a folder of 300,000", "folder", FILES, FILES / 10, 256 * MiB),
  ...inEachWay(`${DEPTH} folders deep`, "deep", DEPTH, DEPTH, 192 * MiB),
  ...inEachWay("one of 3 GiB", "large", 1, LARGE_BYTES / MiB, 128 * MiB),
  // They leave out a third of its 3,000 files.
  command(
    "100,000 rules",
    "linrex --files --ignore-file rules tree/7",
    2000,
    ["tree", "rules"],
    512 * MiB,
  ),
  command("1.25 GiB of zeros", "linrex -j2 needle zeros", 1, ["zeros"], 384 * MiB),
  command("20 million matching lines", "linrex -j2 -o x dense", 20e6, ["dense"]),
];
