/** Seeded combinations of flags on generated files, against a real ripgrep. */

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Random, times } from "../../scripts/bench/suites/random.js";
import { Output } from "../../ts/cli/output.js";
import { linrex } from "../../ts/cli/rg/linrex.js";
import "../../ts/entries/wasm-file.js";
import { makeTree, ripgrepPath } from "../support/commands.js";
import { comparable, isKnownDifference } from "./compare.js";
import { generateArguments, generateFiles } from "./generate.js";

const SEED = Number(process.env.LINREX_SEED ?? 1);
const TREES = 12;
const RUNS_PER_TREE = 100;

/** In this process, which is ten times as quick. The other tests run the command itself. */
async function ours(args: string[]): Promise<{ stdout: string; status: number | null }> {
  let stdout = "";
  const output = new Output((bytes) => (stdout += Buffer.from(bytes).toString("latin1")));
  const status = await linrex(["--no-config", ...args], output).catch(() => 2);
  output.flush();
  return { stdout: comparable(stdout, args), status };
}

function theirs(args: string[]): { stdout: string; status: number | null } {
  const { stdout, status } = spawnSync(ripgrepPath, ["--no-config", ...args], {
    encoding: "latin1",
  });
  return { stdout: comparable(stdout, args), status };
}

it.each(times(TREES, (index) => 1000 * SEED + index))(
  "prints as ripgrep does, tree %i",
  async (seed) => {
    const random = new Random(7919 * seed);
    const files = generateFiles(random);
    const tree = makeTree(files);
    const anyFile = () => join(tree, random.pick(Object.keys(files)));
    let printing = 0;
    for (let run = 0; run < RUNS_PER_TREE; run++) {
      const paths = random.pick([
        ["--sort=path", tree],
        [anyFile()],
        ["-j1", anyFile(), anyFile()],
      ]);
      const args = [...generateArguments(random), ...paths];
      if (isKnownDifference(args)) continue;
      const expected = theirs(args);
      expect(await ours(args), args.join(" ")).toEqual(expected);
      if (expected.stdout !== "") printing++;
    }
    expect(printing).toBeGreaterThan(RUNS_PER_TREE / 2);
  },
);
