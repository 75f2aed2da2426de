import { execFileSync } from "node:child_process";
import { openAsBlob, readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { SearchPool } from "linrex/pool";
import { Searcher } from "linrex/search";
import { expect, it } from "vitest";
import { inRoot, root } from "../../scripts/support/paths.js";
import { collect } from "./support.js";

it("lets Node exit while the pool is idle, but not while it works", () => {
  const script = `import { SearchPool } from "linrex/pool";
    const pool = new SearchPool();
    const corpus = await pool.load([{ name: "a", content: "abc" }]);
    await pool.search("b", corpus).next();
    pool.regex("b").count("bb", { timeout: 1e9 }).then(console.log);`;
  const args = ["--input-type=module", "--eval", script];
  expect(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" })).toBe("2\n");
});

it("searches blobs that a file backs, which no other thread may read", async () => {
  const [pool, path] = [new SearchPool(), inRoot("LICENSE-MIT")];
  const sources = [new File([await openAsBlob(path)], "licence")];
  const expected = await collect(new Searcher("Software").search(readFileSync(path)));
  expect(await collect(pool.search("Software", sources))).toEqual(expected);
  expect(await collect(pool.search("Software", await pool.load(sources)))).toEqual(expected);
  await pool.close();
});

it("destroys an idle Node stream on abort", async () => {
  const stream = new PassThrough();
  const events = new Searcher("a").stream(stream, { signal: AbortSignal.timeout(10) });
  await expect(events.next()).rejects.toHaveProperty("name", "TimeoutError");
  expect(stream.destroyed).toBe(true);
});
