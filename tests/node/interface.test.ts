/** `linrex/node`, as it is built. */

import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
} from "node:fs";
import { open } from "node:fs/promises";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Regex, RegexError, RegexSet } from "linrex";
import { type PathEvent, searchPaths, type SearchPathsOptions, walk } from "linrex/node";
import { SearchPool } from "linrex/pool";
import { Searcher } from "linrex/search";
import { afterAll, describe, expect, it, vi } from "vitest";
import { emptyFiles, enterTree, unprivileged } from "./trees.js";

async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const gathered = [];
  for await (const item of items) gathered.push(item);
  return gathered;
}

function show(event: PathEvent): string {
  if (event.type === "match") return `${event.path}:${event.lineNumber}:${event.text.trimEnd()}`;
  if (event.type === "skipped") return `${event.path} skipped: ${event.reason}`;
  if (event.type === "error") return `${event.path} error: ${event.error.message.split(":")[0]}`;
  return `${event.path} ${event.type}`;
}

/** A clock that runs fast, so that a test counts pauses and measures no time. */
async function turnsDuring(work: () => Promise<unknown>): Promise<number> {
  let [now, turns, isOver] = [0, 0, false];
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 5));
  const turn = (): unknown => isOver || (turns++, setImmediate(turn));
  setImmediate(turn);
  await work();
  isOver = true;
  clock.mockRestore();
  return turns;
}

describe("walk", () => {
  it("gives files, and the rule behind what it skips", async () => {
    const root = enterTree({ ".ignore": "\n*.log\n", ...emptyFiles("a.log", "d/b") });
    const place = (path: string): object => ({ path, fsPath: `${root}/${path}` });
    const skipped = { type: "skipped", isDirectory: false };
    const rule = { glob: "*.log", file: `${root}/.ignore`, line: 2 };
    expect(await all(walk(undefined, { sort: "path" }))).toEqual([
      { ...skipped, ...place(".ignore"), reason: "hidden" },
      { ...skipped, ...place("a.log"), reason: "ignore-file", rule },
      { type: "file", ...place("d/b"), depth: 2 },
    ]);
  });

  const files = async (...args: Parameters<typeof walk>): Promise<string[]> =>
    (await all(walk(...args))).flatMap(({ type, path }) => (type === "file" ? path : []));

  it("takes strings, URLs and bytes, and an empty list for nothing", async () => {
    const root = enterTree(emptyFiles("a/1", "b c/2", "d/3"));
    const paths = ["./a", pathToFileURL("b c"), Buffer.from("d/3")];
    expect(await files(paths)).toEqual(["./a/1", `${root}/b c/2`, "d/3"]);
    expect(await files([])).toEqual([]);
  });

  it("starts paths, globs and ignore files from cwd, and ignores a later change of folder", async () => {
    const root = enterTree({
      ".ignore": "/p/src/above",
      "p/rules": "/src/listed",
      "p/src/big": "text",
      "p/src/link": { link: "a" },
      ...emptyFiles("p/src/a", "p/src/above", "p/src/listed", "p/src/globbed"),
    });
    const options = {
      cwd: "p",
      globs: ["!/src/globbed"],
      ignoreFiles: ["rules"],
      maxFileSize: 0,
      followLinks: true,
      reverse: true,
    };
    const walks = [files("src", options), files(`${root}/p/src`, options)];
    process.chdir("/");
    expect(await walks[0]).toEqual(["src/link", "src/a"]);
    expect(await walks[1]).toEqual([`${root}/p/src/link`, `${root}/p/src/a`]);
  });

  it("gives a name that is not UTF-8 in a form that opens it", async () => {
    enterTree({ "caf\udce9": "text" });
    const [{ path, fsPath }] = await all(walk());
    expect([path, readFileSync(fsPath, "utf8")]).toEqual(["caf\ufffd", "text"]);
  });

  it("applies sort and maxFileSize to the paths that are named", async () => {
    enterTree({ ...emptyFiles("c", "b/1", "a"), large: "text" });
    const options = { sort: "path", maxFileSize: 3 } as const;
    expect(await files(["large", "c", "b", "a"], options)).toEqual(["a", "b/1", "c"]);
    expect(await all(walk("large", options))).toMatchObject([{ reason: "too-large" }]);
  });

  it("takes file types of the caller's", async () => {
    enterTree(emptyFiles("a.js", "a.jsx", "a.rs", "a.x"));
    const options = { fileTypes: { js: ["*.js"], x: ["*.x"] }, types: ["js", "x", "rust"] };
    expect((await files(undefined, options)).sort()).toEqual(["a.js", "a.rs", "a.x"]);
  });

  it("reports a missing path and a bad ignore line as errors, and goes on", async () => {
    const root = enterTree({ "d/.ignore": "a}", "d/a": "" });
    expect(await all(walk(["absent", "d"], { globs: ["a"] }))).toMatchObject([
      { type: "error", path: "absent", error: { code: "ENOENT" } },
      { type: "error", path: `${root}/d/.ignore`, error: { name: "SyntaxError" } },
      { type: "skipped", reason: "glob" },
      { type: "file", path: "d/a" },
    ]);
  });

  it.for<[unknown, unknown, string]>([
    [".", { hiden: true }, 'unknown option "hiden"'],
    [".", { globs: "*.js" }, "globs must be an array of strings, not string"],
    [".", { maxDepth: -1 }, "maxDepth must be a whole number"],
    [".", { sort: "size" }, "sort must be one of"],
    [".", { fileTypes: { x: "*.x" } }, "fileTypes.x must be an array"],
    [".", { types: ["nope"] }, "unrecognized file type: nope"],
    [".", { globs: ["{a"] }, "error parsing glob '{a'"],
    [".", { globs: ["#*"] }, "globs has '#*', which is a comment"],
    [".", { ignore: false, ignoreGlobal: true }, "ignoreGlobal needs ignoreVcs"],
    [".", { ignoreVcs: false, ignoreExclude: true }, "ignoreExclude needs ignoreVcs"],
    [".", { invert: true }, 'unknown option "invert"'],
    [".", { fileTypes: ["*.js"] }, "fileTypes must be an object"],
    [".", "lib", "options must be an object"],
    [".", ["lib"], "options must be an object"],
    [[".", 1], {}, "paths[1] must be a string, a URL or bytes, not number"],
    [{ hidden: true }, {}, "paths must be a string, a URL or bytes, not Object"],
  ])("rejects %j with %j", async ([paths, options, message]) => {
    await expect(walk(paths as string, options as object).next()).rejects.toThrow(message);
  });

  it("lets the event loop in even where it finds nothing", async () => {
    enterTree(emptyFiles(...Array.from({ length: 50 }, (_, index) => `${index}/`)));
    expect(await turnsDuring(() => all(walk()))).toBeGreaterThan(25);
  });

  it("stops at a signal", async () => {
    enterTree(emptyFiles("a", "b"));
    const controller = new AbortController();
    const events = walk(".", { signal: controller.signal });
    await events.next();
    controller.abort("enough");
    await expect(events.next()).rejects.toBe("enough");
  });

  it("is the same through require", () => {
    expect(createRequire(import.meta.url)("linrex/node")).toMatchObject({ walk, searchPaths });
  });
});

const pool = new SearchPool({ size: 2 });
afterAll(() => pool.close());

describe.each<[string, SearchPathsOptions]>([
  ["on the calling thread", { sort: "path" }],
  ["in a pool", { sort: "path", pool }],
])("searchPaths %s", (_, how) => {
  const search = async (pattern: string, options: SearchPathsOptions = {}): Promise<string[]> =>
    (await all(searchPaths(pattern, undefined, { ...how, ...options }))).map(show);
  const large = Array.from({ length: 200_000 }, (_, line) => `line é ${line}\n`).join("");

  it("gives the searcher's events for each file, which stay valid", async () => {
    const texts = {
      a: "one 000\ntwo",
      b: "",
      c: large,
      d: Buffer.from(`\ufeff${large.slice(0, 99_999)}`, "utf16le"),
      e: Buffer.from(large).subarray(0, 64 << 10),
      f: "\ufeff000\r\n",
    };
    const root = enterTree(texts);
    const options = { before: 1, after: 2 };
    const expected = Object.entries(texts).flatMap(([path, text]) =>
      Array.from(new Searcher("000", options).search(Buffer.from(text)), (event) => ({
        ...event,
        path,
        fsPath: `${root}/${path}`,
      })),
    );
    const events = await all(searchPaths("000", undefined, { ...how, ...options }));
    expect(events.map((event) => ({ ...event }))).toEqual(expected);
  });

  it("says in order what it skipped or could not read", async () => {
    enterTree({ ".a": "x", b: "x", c: "x\n\0", d: "x", e: "y", f: { link: "b" } });
    await search("x"); // Workers start while they may still read their script.
    chmodSync(".", 0o755);
    chmodSync("d", 0);
    expect(await unprivileged(() => search("x"))).toEqual([
      ".a skipped: hidden",
      "b:1:x",
      "b end",
      "c skipped: binary",
      "d error: EACCES",
      "e end",
      "f skipped: link",
    ]);
  });

  it("stops at a late NUL, and searches binary files if asked", async () => {
    enterTree({ early: "\0x\n", late: `x\n${large}\0\nx\n` });
    expect(await search("x")).toEqual([
      "early skipped: binary",
      "late:1:x",
      "late binary",
      "late end",
    ]);
    expect(await search("x", { binary: "text" })).toEqual(
      expect.arrayContaining(["early:1:\0x", "late:200003:x"]),
    );
    expect(await search("x", { lineTerminator: 0, globs: ["early"] })).toContain("early:2:x");
  });

  it("goes on after a file that passes a limit", async () => {
    enterTree({ a: `x\n${"x".repeat(100)}\n`, b: "x" });
    expect(await search("x", { lineLimit: 10 })).toEqual([
      "a:1:x",
      "a error: line 2 has more than 10 bytes, which is the lineLimit",
      "b:1:x",
      "b end",
    ]);
  });

  it("takes a RegExp, a Regex, a RegexSet or a list, and refuses options that contradict them", async () => {
    enterTree({ a: "ONE\ntwo\n٣\n" });
    const lines = async (patterns: Parameters<typeof searchPaths>[0], options = {}) =>
      (await all(searchPaths(patterns, "a", { ...how, ...options }))).flatMap((event) =>
        event.type === "match" ? event.lineNumber : [],
      );
    expect(await lines(/one|\d/i)).toEqual([1]);
    expect(await lines(new Regex("one|\\d", { caseInsensitive: true }))).toEqual([1, 3]);
    expect(await lines(new RegexSet(["ONE", "two"]), { invert: true })).toEqual([3]);
    expect(await lines([/one/i, /TWO/])).toEqual([1]);
    await expect(lines(/one/i, { caseInsensitive: false })).rejects.toThrow("contradicts");
  });

  it("ends though each match is appended to the file", async () => {
    const root = enterTree({ a: `${"x".repeat(99)}\n`.repeat(5000) });
    let matches = 0;
    for await (const event of searchPaths("x", "a", how)) {
      if (event.type !== "match") continue;
      appendFileSync(`${root}/a`, event.text);
      expect(++matches).toBeLessThan(10_000);
    }
    expect(matches).toBeGreaterThanOrEqual(5000);
  });

  it("rejects what is no pool", async () => {
    await expect(searchPaths("a", [], { pool: 2 as never }).next()).rejects.toThrow("pool must be");
  });

  it("rejects a bad pattern, even with nothing to search", async () => {
    await expect(searchPaths("(", [], how).next()).rejects.toThrow(RegexError);
  });

  it("reads a pipe that is named to it, and can be cancelled while that is idle", async () => {
    enterTree({});
    spawnSync("mkfifo", ["pipe"]);
    const writer = await open("pipe", "r+");
    await writer.write("x\n");
    const controller = new AbortController();
    const events = searchPaths("x", "pipe", { ...how, signal: controller.signal });
    expect((await events.next()).value).toMatchObject({ type: "match", text: "x\n" });
    const waiting = events.next();
    controller.abort("enough");
    await expect(waiting).rejects.toBe("enough");
    const idle = searchPaths("x", "pipe", { ...how, timeout: 20 });
    await expect(idle.next()).rejects.toMatchObject({ name: "TimeoutError" });
    await writer.close();
  });

  it.skipIf(!existsSync("/proc/self/fd"))("closes its file however it is left", async () => {
    const root = enterTree({ a: large.repeat(8) });
    const isOpen = (): boolean =>
      readdirSync("/proc/self/fd").some((file) => {
        const link = `/proc/self/fd/${file}`;
        return existsSync(link) && readlinkSync(link) === `${root}/a`;
      });
    for (const isAborted of [false, true]) {
      const controller = new AbortController();
      const events = searchPaths("line", ".", { ...how, signal: controller.signal });
      await events.next();
      expect(isOpen()).toBe(true);
      if (isAborted) controller.abort();
      else await events.return?.();
      expect(isOpen()).toBe(false);
    }
  });
});

describe("searchPaths", () => {
  it("lets the event loop in within a file that has no match", async () => {
    enterTree({ a: "some text\n".repeat(1 << 20) });
    expect(await turnsDuring(() => all(searchPaths("absent")))).toBeGreaterThan(15);
  });

  it("reports a file that vanishes after it was listed", async () => {
    enterTree({ a: "x", b: "x" });
    const events = searchPaths("x", undefined, { sort: "path" });
    await events.next();
    rmSync("b");
    expect((await all(events)).map(show)).toEqual(["a end", "b error: ENOENT"]);
  });
});
