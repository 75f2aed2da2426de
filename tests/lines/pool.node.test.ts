import { openAsBlob, readFileSync } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { inspect } from "node:util";
import { SearchPool } from "linrex/pool";
import { Searcher } from "linrex/search";
import { expect, it, onTestFinished, vi } from "vitest";
import { inRoot } from "../../scripts/support/paths.js";
import { outputOf } from "./script.js";
import { collect, ENDLESS } from "./support.js";

it("logs a line's event with its contents", async () => {
  const pool = new SearchPool({ size: 1 });
  onTestFinished(() => pool.close());
  const [own] = new Searcher("b").search("ab");
  const pooled: unknown = (await pool.search("b", [{ name: "note", content: "ab" }]).next()).value;
  for (const event of [own, pooled]) expect(inspect(event)).toMatch(/text: 'ab'[^]*value: 'b'/);
  expect(inspect(new Searcher("b").search("b".repeat(9)).next().value)).not.toContain("Getter");
});

it("names a signal, a callback or a way to start workers that is of the wrong type", async () => {
  const pool = new SearchPool({ size: 1 });
  onTestFinished(() => pool.close());
  const search = async (options: object) => pool.search("a", [], options).next();
  await expect(search({ signal: new AbortController() })).rejects.toThrow("signal must be");
  await expect(search({ onProgress: true })).rejects.toThrow("onProgress must be");
  expect(() => new SearchPool({ createWorker: "worker.js" as never })).toThrow(
    "createWorker must be",
  );
});

it("loads a corpus from an async iterable", async () => {
  const pool = new SearchPool({ size: 1 });
  onTestFinished(() => pool.close());
  const sources = Readable.from(["b", "ab"].map((content) => ({ name: content, content })));
  const corpus = await pool.load({ [Symbol.asyncIterator]: () => sources.iterator() });
  const names: string[] = [];
  for await (const event of pool.search("b", corpus))
    if (event.type === "match") names.push(event.name);
  expect(names).toEqual(["b", "ab"]);
});

it("lets Node exit while the pool is idle, but not while it works", () => {
  const script = `import { SearchPool } from "linrex/pool";
    const pool = new SearchPool();
    const corpus = await pool.load([{ name: "a", content: "abc" }]);
    await pool.search("b", corpus).next();
    pool.regex("b").count("bb", { timeout: 1e9 }).then(console.log);`;
  expect(outputOf(script)).toBe("2\n");
});

it.each(["idle", "busy", "starting"])(
  "closes only once a worker that is %s has exited",
  (state) => {
    const script = `import { Worker } from "node:worker_threads";
    import { SearchPool } from "linrex/pool";
    const createWorker = () =>
      new Worker("./dist/node/worker.cjs", { execArgv: [] }).on("exit", () => console.log("exit"));
    const pool = new SearchPool({ createWorker });
    const [state, { pattern, options, text }] = ${JSON.stringify([state, ENDLESS])};
    if (state !== "starting") await pool.regex("a").isMatch("a");
    if (state !== "idle") pool.regex(pattern, options).isMatch(text).catch(() => {});
    if (state === "busy") await new Promise((resolve) => setTimeout(resolve, 30));
    await pool.close();
    console.log("closed");`;
    expect(outputOf(script)).toBe("exit\nclosed\n");
  },
);

it("cleans up a corpus, a search and a pool that are dropped, and nothing that is in use", () => {
  const script = `import { Worker } from "node:worker_threads";
    import { SearchPool } from "linrex/pool";
    const seen = new Set();
    function createWorker() {
      const worker = new Worker("./dist/node/worker.cjs", { execArgv: [] });
      const post = worker.postMessage.bind(worker);
      worker.postMessage = (message, moved) => (seen.add(message.path?.at(-1)), post(message, moved));
      return worker.on("exit", () => seen.add("exit"));
    }
    async function collectUntil(event) {
      while (!seen.has(event)) await new Promise((resolve) => setTimeout(resolve, 10, gc()));
      console.log(event);
    }
    const kept = {};
    await (async () => {
      const pool = new SearchPool({ size: 1, createWorker });
      await pool.load([{ name: "", content: "a" }]);
      const start = (controller) => controller.enqueue(Buffer.from("a\\n"));
      const content = new ReadableStream({ start, cancel: () => seen.add("cancel") });
      await pool.search("a", [{ name: "", content }]).next();
      kept.events = pool.search("a", await pool.load([{ name: "", content: "kept a" }]));
    })();
    await collectUntil("release");
    await collectUntil("cancel");
    console.log((await kept.events.next()).value.text);
    delete kept.events;
    await collectUntil("exit");`;
  expect(outputOf(script)).toBe("release\ncancel\nkept a\nexit\n");
});

it("loads a corpus where the global Blob is not Node's, as under jsdom", async () => {
  const pool = new SearchPool();
  vi.stubGlobal("Blob", Object);
  onTestFinished(() => void vi.unstubAllGlobals());
  const corpus = await pool.load([{ name: "", content: "a" }]);
  expect(await collect(pool.search("a", corpus))).toEqual(["1:‹a›", "end 1/1"]);
  await pool.close();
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
