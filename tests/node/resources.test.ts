/** What `linrex/node` opens is closed, and never keeps the process alive. Each case is a process. */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inRoot } from "../../scripts/support/paths.js";
import { makeTree, run } from "../support/commands.js";

const tree = makeTree({ large: "a line\n".repeat(4_000_000) });
spawnSync("mkfifo", ["unopened", "idle", "left"], { cwd: tree });

/** Returns what the script prints, once it has ended by itself. */
async function outputOf(script: string, withPool: boolean): Promise<string> {
  const prelude = `
    import fs from "node:fs";
    import { searchPaths, walk } from "linrex/node";
    import { SearchPool } from "linrex/pool";
    const cwd = ${JSON.stringify(tree)};
    const how = { cwd, pool: ${withPool ? "new SearchPool({ size: 1 })" : "undefined"} };`;
  const flags = ["--expose-gc", "--input-type=module", "-e", prelude + script];
  const { stdout, stderr, status } = await run(process.execPath, flags, { cwd: inRoot(".") });
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  return stdout.trim();
}

describe.each([
  ["on the calling thread", false],
  ["in a pool", true],
])("%s", (_, withPool) => {
  it.skipIf(!existsSync("/proc/self/fd"))("dropped iterators close their files", async () => {
    const script = `
      const target = (fd) => { try { return fs.readlinkSync("/proc/self/fd/" + fd); } catch {} };
      const open = () => fs.readdirSync("/proc/self/fd").filter((fd) => target(fd)?.startsWith(cwd)).length;
      const { signal } = new AbortController();
      let kept = Array.from({ length: 4 }, () => searchPaths("line", "large", { ...how, signal, timeout: 1e6 }));
      await Promise.all(kept.map((events) => events.next()));
      const wasOpen = open() > 0;
      kept = undefined;
      for (let tries = 0; tries < 200 && open() > 0; tries++) {
        gc();
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
      console.log(wasOpen, open(), signal.aborted);`;
    expect(await outputOf(script, withPool)).toBe("true 0 false");
  });

  it.each(["unopened", "idle"])(
    "the process exits after a pipe timed out that is %s",
    async (pipe) => {
      const script = `
      fs.openSync(cwd + "/idle", "r+");
      await searchPaths("a", "${pipe}", { ...how, timeout: 50 }).next().catch(({ name }) => console.log(name));`;
      expect(await outputOf(script, withPool)).toBe("TimeoutError");
    },
  );

  it("a pipe is searched from its first writer to its end", async () => {
    const script = `
      setTimeout(() => fs.promises.writeFile(cwd + "/unopened", "a\\nb\\na"), 100);
      for await (const { type } of searchPaths("a", "unopened", how)) console.log(type);`;
    expect(await outputOf(script, withPool)).toBe("match\nmatch\nend");
  });
});

it("the process exits while iterators are left unfinished", async () => {
  const script = `
    fs.writeSync(fs.openSync(${JSON.stringify(join(tree, "left"))}, "r+"), "a\\n");
    globalThis.kept = [searchPaths("a", "left", { cwd, timeout: 1e6 }), walk(".", { cwd, timeout: 1e6 })];
    for (const events of kept) console.log((await events.next()).done);`;
  expect(await outputOf(script, false)).toBe("false\nfalse");
});
