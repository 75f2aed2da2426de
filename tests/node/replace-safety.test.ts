/** `replacePaths` on the disk: links, modes, owners, other writers, and a fault at each system call. */

import childProcess from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { findOnPath } from "../../scripts/support/programs.js";
import { replacePaths } from "../../ts/entries/files-node.js";
import { makeTree } from "../support/commands.js";
import { contentsOf, outline, replace } from "./rewriting.js";

afterEach(() => vi.restoreAllMocks());

/** Doing it twice would show. */
async function double(cwd: string, paths?: string[], followLinks = false): Promise<string[]> {
  return outline(
    await replace("cat", "$0$0", paths, { cwd, followLinks, sort: "path", write: true }),
  );
}

function statusIn(tree: string, name: string): fs.BigIntStats {
  return fs.lstatSync(join(tree, name), { bigint: true });
}

type Call =
  | "accessSync"
  | "openSync"
  | "writeFileSync"
  | "fchmodSync"
  | "fchownSync"
  | "fsyncSync"
  | "closeSync"
  | "linkSync"
  | "lstatSync"
  | "readFileSync"
  | "renameSync";

/** Runs `act` before the function's call of that number, from 1. Returns how many calls it has had. */
function before(name: Call, number: number, act: () => void): () => number {
  const original = fs[name] as (...args: unknown[]) => never;
  let calls = 0;
  vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
    if (++calls === number) act();
    return original(...args);
  });
  return () => calls;
}

function fail(code: string): never {
  throw Object.assign(new Error("injected"), { code });
}

describe("a file", () => {
  it.each([0o755, 0o600, 0o640, 0o4751])("keeps the mode %d", async (mode) => {
    const cwd = makeTree({ a: "cat" });
    fs.chmodSync(join(cwd, "a"), mode);
    expect(await double(cwd)).toEqual(["a: 1"]);
    expect(Number(statusIn(cwd, "a").mode) & 0o7777).toBe(mode);
  });

  it.runIf(process.getuid?.() === 0)("keeps its owner, or is left alone", async () => {
    const cwd = makeTree({ a: "cat", b: "cat" });
    for (const name of ["a", "b"]) fs.chownSync(join(cwd, name), 1234, 5678);
    before("fchownSync", 2, () => fail("EPERM"));
    expect(await double(cwd)).toEqual(["a: 1", "b: owner"]);
    expect(statusIn(cwd, "a")).toMatchObject({ uid: 1234n, gid: 5678n });
    expect(contentsOf(cwd)).toEqual({ a: "catcat", b: "cat" });
  });

  it("is not touched if it has no match, or would stay the same", async () => {
    const cwd = makeTree({ a: "cat", b: "dog" });
    const stamps = () =>
      ["a", "b", "."]
        .map((name) => statusIn(cwd, name))
        .map((it) => [it.ino, it.mtimeNs, it.ctimeNs]);
    const earlier = stamps();
    expect(await replace("c(a)t", "c${1}t", ".", { cwd, write: true })).toEqual([]);
    expect(stamps()).toEqual(earlier);
  });

  it("is changed once however it is reached, and its links stay", async () => {
    const cwd = makeTree({ "sub/a": "cat" });
    fs.symlinkSync("sub/a", join(cwd, "link"));
    fs.symlinkSync("sub", join(cwd, "folder"));
    expect(await double(cwd, ["link", "sub", "sub/../sub/a", "."], true)).toHaveLength(1);
    expect(contentsOf(cwd)).toEqual({ "sub/a": "catcat" });
    expect(fs.readlinkSync(join(cwd, "link"))).toBe("sub/a");
  });

  it("keeps its hard links, and is left alone unless all were reached", async () => {
    const cwd = makeTree({ a: "cat", "sub/other": "" });
    fs.linkSync(join(cwd, "a"), join(cwd, "sub/b"));
    expect(await double(cwd, ["a", "./a"])).toEqual(["./a: other-links"]);
    expect(await double(cwd)).toEqual(["a: 1"]);
    expect(contentsOf(cwd)).toEqual({ a: "catcat", "sub/b": "catcat", "sub/other": "" });
    expect(statusIn(cwd, "a").ino).toBe(statusIn(cwd, "sub/b").ino);
  });
});

describe.runIf(process.platform === "linux" && findOnPath("python3"))("attributes", () => {
  const python = (cwd: string, code: string) =>
    childProcess.execFileSync("python3", ["-c", `import os\n${code}`], { cwd, encoding: "utf8" });
  /** As Linux stores a list: the owner and user 1234 may read and write, and nobody else anything. */
  const LIST = `bytes.fromhex("02000000 01000600ffffffff 02000600d2040000 04000000ffffffff 10000600ffffffff 20000000ffffffff")`;
  const SHOW = `for name in sorted(os.listdir(b".")):
    print(name, os.stat(name).st_mode, sorted((key, os.getxattr(name, key)) for key in os.listxattr(name)))`;

  /** Runs this in the place of the system's `cp`. */
  function withCp(program: string, ...args: string[]): void {
    const { spawnSync } = childProcess;
    vi.spyOn(childProcess, "spawnSync").mockImplementation((_, given, options) =>
      spawnSync(program, [...args, ...(given ?? [])], options),
    );
  }

  it("are kept, and the folder's default list adds none", async () => {
    const cwd = makeTree({ "-listed": "cat", odd: "cat", plain: "cat" });
    python(
      cwd,
      `os.setxattr("-listed", "system.posix_acl_access", ${LIST})
os.setxattr("odd", "user.origin", b"\\0far")
os.rename("odd", b"\\xff")
os.setxattr(".", "system.posix_acl_default", ${LIST})`,
    );
    const earlier = python(cwd, SHOW);
    expect(earlier).toMatch(/posix_acl_access.*\n.*\[\]\n.*user\.origin/);
    await double(cwd);
    expect(contentsOf(cwd)).toEqual({ "-listed": "catcat", "\xff": "catcat", plain: "catcat" });
    expect(python(cwd, SHOW)).toBe(earlier);
  });

  it("come by cp -p on other Unix systems, and none of the old text with them", async () => {
    const cwd = makeTree({ a: "a long cat" });
    python(cwd, `os.setxattr("a", "system.posix_acl_access", ${LIST})`);
    const earlier = python(cwd, SHOW);
    vi.spyOn(process, "platform", "get").mockReturnValue("darwin");
    await replace("a long ", "", "a", { cwd, write: true });
    expect([contentsOf(cwd), python(cwd, SHOW)]).toEqual([{ a: "cat" }, earlier]);
  });

  it("come by a copy on Windows, and none of the old text with them", async () => {
    const cwd = makeTree({ a: "a long cat" });
    const copy = vi.spyOn(fs, "copyFileSync");
    vi.spyOn(process, "platform", "get").mockReturnValue("win32");
    await replace("a long ", "", "a", { cwd, write: true });
    expect([contentsOf(cwd), copy.mock.calls.length]).toEqual([{ a: "cat" }, 1]);
  });

  it("are asked for again if Ctrl-C ends cp", async () => {
    const cwd = makeTree({ a: "cat" });
    vi.spyOn(childProcess, "spawnSync").mockReturnValueOnce({
      status: null,
      signal: "SIGINT",
    } as never);
    expect(await double(cwd)).toEqual(["a: 1"]);
  });

  it.each([
    ["fails", '[ "$3" = --version ] || { echo no room >&2; exit 1; }', "no room"],
    ["is killed", "kill $$", "SIGTERM"],
  ])("leave the file alone if cp %s", async (_, script, reason) => {
    const cwd = makeTree({ a: "cat" });
    withCp("sh", "-c", script, "cp");
    const [event] = await replace("cat", "dog", ".", { cwd, write: true });
    const message = expect.stringContaining(reason) as unknown;
    expect(event).toMatchObject({ error: { code: "attributes", message } });
    expect(contentsOf(cwd)).toEqual({ a: "cat" });
  });

  it.each(["false", "/no/such/cp"])("are only the mode where cp is %s", async (program) => {
    const cwd = makeTree({ a: "cat" });
    fs.chmodSync(join(cwd, "a"), 0o750);
    withCp(program);
    expect(await double(cwd)).toEqual(["a: 1"]);
    expect(Number(statusIn(cwd, "a").mode) & 0o7777).toBe(0o750);
  });
});

describe("another writer", () => {
  it.each<[string, (path: string) => void, Record<string, string>]>([
    ["appends", (path) => fs.appendFileSync(path, "!"), { a: "cat!" }],
    ["deletes", (path) => fs.rmSync(path), {}],
    ["changes the mode", (path) => fs.chmodSync(path, 0o400), { a: "cat" }],
    ["adds a link", (path) => fs.linkSync(path, `${path}2`), { a: "cat", a2: "cat" }],
    [
      "saves by renaming",
      (path) => {
        fs.writeFileSync(`${path}~`, "cat");
        fs.renameSync(`${path}~`, path);
      },
      { a: "cat" },
    ],
    [
      "writes where times are coarse",
      (path) => {
        const status = fs.lstatSync(path, { bigint: true });
        fs.writeFileSync(path, "cow");
        vi.spyOn(fs, "lstatSync").mockReturnValue(status);
      },
      { a: "cow" },
    ],
  ])("that %s meanwhile wins", async (_, change, expected) => {
    const cwd = makeTree({ a: "cat" });
    before("fsyncSync", 1, () => change(join(cwd, "a")));
    const events = await double(cwd);
    vi.restoreAllMocks();
    expect([events, contentsOf(cwd)]).toEqual([["a: changed-meanwhile"], expected]);
  });
});

describe("a fault", () => {
  const CALLS: Call[] = [
    "accessSync",
    "openSync",
    "writeFileSync",
    "fchmodSync",
    "fsyncSync",
    "closeSync",
    "linkSync",
    "lstatSync",
    "readFileSync",
    "renameSync",
  ];

  it.each(CALLS)("in any %s leaves that file as it was, and no other behind", async (name) => {
    let faults = 0;
    for (let number = 1; ; number++) {
      const cwd = makeTree({ a: "cat", z: "cat" });
      fs.linkSync(join(cwd, "a"), join(cwd, "b"));
      // With a cp that does nothing, the mode has to be set.
      vi.spyOn(childProcess, "spawnSync").mockReturnValue({ status: 0, signal: null } as never);
      const calls = before(name, number, () => fail("ENOSPC"));
      const events = await double(cwd);
      const isReached = calls() >= number;
      vi.restoreAllMocks();
      if (!isReached) break;
      faults++;
      const [a, z] = ["a", "z"].map((file) => (events.includes(`${file}: 1`) ? "catcat" : "cat"));
      expect(events.filter((event) => event.endsWith("ENOSPC"))).toHaveLength(1);
      expect(contentsOf(cwd)).toEqual({ a, b: a, z });
      expect(statusIn(cwd, "a").ino).toBe(statusIn(cwd, "b").ino);
    }
    expect(faults).toBeGreaterThan(0);
  });
});

describe("stopping", () => {
  it("writes no file that was not asked for", async () => {
    const cwd = makeTree({ a: "cat", b: "cat" });
    const events = replacePaths("cat", "dog", ["a", "b"], { cwd, write: true });
    await events.next();
    await events.return?.();
    expect(contentsOf(cwd)).toEqual({ a: "dog", b: "cat" });
  });

  it("by a signal still reports the file that was being written", async () => {
    const [cwd, controller] = [makeTree({ a: "cat", b: "cat" }), new AbortController()];
    before("fsyncSync", 1, () => controller.abort(new Error("enough")));
    const events = replacePaths("cat", "dog", ["a", "b"], {
      cwd,
      write: true,
      signal: controller.signal,
    });
    expect((await events.next()).value).toMatchObject({ type: "change", path: "a" });
    await expect(events.next()).rejects.toThrow("enough");
    expect(contentsOf(cwd)).toEqual({ a: "dog", b: "cat" });
  });
});
