/** Faults in files, patterns and pipes, and files as people really save them. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { makeTree, run } from "../support/commands.js";
import { command, expectAsRipgrep, linrex, notice } from "./support.js";

const numbers = Array.from({ length: 200_000 }, (_, index) => `${index}\n`).join("");
const saved = (text: string) => ({
  plain: text,
  unended: text.trimEnd(),
  windows: `\ufeff${text.replaceAll("\n", "\r\n")}`,
  utf16: Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
});
const cwd = makeTree({
  pets: "cat\nDog\ncafé\n",
  numbers,
  "cut.gz": gzipSync(numbers).subarray(0, -4),
  "short.gz": gzipSync("cat\n").subarray(0, -4),
  "false.gz": "cat\n",
  "looped/a": "cat\n",
  "ruled/.ignore": "a{\nb\n",
  "ruled/b": "cat\n",
  "ruled/c": "cat\n",
  hostile: `cat\n${"a".repeat(60)}!\n`,
  latin1: Buffer.from("cat\ncaf\xe9\n", "latin1"),
  mistyped: "--colour=never\n",
});
symlinkSync(".", join(cwd, "looped/self"));

describe("a fault in one file is named, and the search goes on", () => {
  it.each([
    ["cat missing pets", "linrex: missing: No such file or directory (os error 2)\n"],
    ["-j1 cat missing pets", "missing: IO error for operation on missing: No such file"],
    ["-q -j1 cat missing pets", "missing"],
    ["-L cat looped", "File system loop found: looped/self points to an ancestor looped"],
    ["cat ruled", "ruled/.ignore: line 1: "],
    ["-z cat false.gz pets", "false.gz: cannot decompress: incorrect header check"],
    ["--pre false cat pets", "pets: false failed with status 1"],
    ["--pre ./missing cat pets", "pets: cannot start ./missing: No such file"],
  ])("%s", async (args, message) => {
    expect((await expectAsRipgrep(args, { cwd })).stderr).toContain(message);
  });

  it.each(["--no-messages cat missing pets", "--no-ignore-messages cat ruled"])(
    "unless that is turned off: %s",
    async (args) => {
      expect((await expectAsRipgrep(args, { cwd })).stderr).toBe("");
    },
  );

  it.each([
    ["cat", "short.gz", "cat\n"],
    ["^(0|199999)$", "cut.gz", "0\n199999\n"],
  ])("after all the lines of a file that is cut short: %s %s", async (pattern, file, stdout) => {
    const stderr = `linrex: ${file}: cannot decompress: unexpected end of file\n`;
    expect(await linrex(["-z", pattern, file], { cwd })).toEqual({ stdout, stderr, status: 2 });
  });

  it("when -P backtracks too much", async () => {
    expect(await linrex(["-Pn", "cat|^(a+)+\\1$", "hostile", "pets"], { cwd })).toEqual({
      stdout: "hostile:1:cat\npets:1:cat\n",
      stderr: "linrex: hostile: the search backtracked too much at line 2: simplify the pattern\n",
      status: 2,
    });
  });
});

it.each([
  ["-n", "give a pattern"],
  ["( pets", "never closed"],
  ["a\\nb pets", "add --multiline (-U)"],
  ["a --and a\\nb pets", "^\nwrite `$` for the end of the line"],
  ["\\x00 pets", "add --text (-a)"],
  ["(a)\\1 pets", "add --pcre2 (-P)"],
  ["-P a(*COMMIT)b pets", "not supported"],
  ["-P (?[a]) pets", "drop --pcre2 (-P) for set operators"],
  ["--regex-size-limit 1K \\w{999} pets", "raise --regex-size-limit"],
  ["-f missing pets", "missing: No such file or directory"],
  [
    "-f latin1 pets",
    "latin1:2: the pattern is not valid UTF-8; to match that byte, write (?-u:\\xE9)",
  ],
  ["-t nothing cat", "unrecognized file type: nothing"],
  ["-g { cat", "error parsing glob '{'"],
])("searches nothing after %s", async (args, message) => {
  const { stdout, stderr, status } = await linrex(args, { cwd });
  expect({ stdout, status }).toEqual({ stdout: "", status: 2 });
  expect(stderr).toContain(message);
});

it.each(["-j1", "-j2"])(
  "gets through more NULs in a row than a line may have, %s",
  async (flag) => {
    const text = `cat\n${numbers}`;
    const image = join(makeTree({ image: text }), "image");
    truncateSync(image, 1.1e9);
    appendFileSync(image, "cat dog\n");
    const ran = await linrex([flag, "cat", image]);
    expect(ran).toEqual({ stdout: `cat\n${notice(16 << 20)}`, stderr: "", status: 0 });
  },
);

describe("pattern and configuration files", () => {
  const patterns = makeTree(saved("^dog$\né$\n"));
  const configs = makeTree(saved("-i\n\n  # numbers\n--max-count\n 5 \n-n\n"));

  it.each(Object.keys(saved("")))("are read when saved as %s", async (name) => {
    const env = { LINREX_CONFIG_PATH: join(configs, name) };
    const { stdout } = await linrex(["-f", join(patterns, name), "pets"], { cwd, env });
    expect(Buffer.from(stdout, "latin1").toString()).toBe("2:Dog\n3:café\n");
  });

  it("yield to the command line", async () => {
    const env = { LINREX_CONFIG_PATH: join(configs, "plain") };
    expect((await linrex("-N dog pets", { cwd, env })).stdout).toBe("Dog\n");
    expect((await linrex("--no-config dog pets", { cwd, env })).status).toBe(1);
  });

  it("are named when they are at fault", async () => {
    const missing = await linrex("cat pets", { cwd, env: { LINREX_CONFIG_PATH: "missing" } });
    expect(missing.stdout).toBe("cat\n");
    expect(missing.stderr).toContain("LINREX_CONFIG_PATH: missing: No such file");
    const mistyped = await linrex("cat pets", { cwd, env: { LINREX_CONFIG_PATH: "mistyped" } });
    expect(mistyped.status).toBe(2);
    expect(mistyped.stderr).toContain("mistyped: unrecognized flag --colour\nDid you mean --color");
  });
});

describe("pipes", () => {
  const shell = (line: string) =>
    run("sh", ["-c", `linrex() { "$0" '${command}' "$@"; }; ${line}`, process.execPath], { cwd });

  it("loses nothing to a slow reader", async () => {
    const { stdout } = await shell("linrex . numbers | { sleep 1; cat; }");
    expect(stdout === numbers).toBe(true);
  });

  it.runIf(process.platform === "linux")("says so when the output cannot be written", async () => {
    const { stderr, status } = await shell("linrex cat pets > /dev/full");
    expect([stderr, status]).toEqual(["linrex: No space left on device (os error 28)\n", 2]);
  });

  it("does not search its own output", async () => {
    await shell("mkdir own; cp numbers own/a; linrex -I . own > own/z");
    expect(readFileSync(join(cwd, "own/z"), "latin1") === numbers).toBe(true);
  });

  it("prints each match at once with --line-buffered, and leaves after -m", async () => {
    const child = spawn(process.execPath, [command, "--line-buffered", "-n", "-m2", "cat"]);
    const closed = once(child, "close");
    for (const [written, printed] of [
      ["dog\ncat\nc", "2:cat\n"],
      ["at\n", "3:cat\n"],
    ]) {
      child.stdin.write(written);
      expect(String(await once(child.stdout, "data"))).toBe(printed);
    }
    expect(await closed).toEqual([0, null]);
  });
});
