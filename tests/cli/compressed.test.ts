/** `-z` searches all that can be decoded, and what cannot is an error. */

import { spawnSync } from "node:child_process";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { findOnPath } from "../../scripts/support/programs.js";
import { makeTree } from "../support/commands.js";
import { linrex } from "./support.js";

const zeros = (count: number) => Buffer.alloc(count);
const junk = Buffer.from("some junk at the end");
const numbers = Array.from({ length: 200_000 }, (_, index) => `a${index}\n`).join("");

function search(name: string, parts: Uint8Array[], flags: string[] = [], env?: NodeJS.ProcessEnv) {
  const cwd = makeTree({ [name]: Buffer.concat(parts) });
  return linrex(["-z", ...flags, "a", name], { cwd, env });
}

async function expectDamaged(name: string, parts: Uint8Array[], text: string, flags?: string[]) {
  const { stdout, stderr, status } = await search(name, parts, flags);
  expect([stdout.length, stdout.slice(-20), status]).toEqual([text.length, text.slice(-20), 2]);
  expect(stdout === text).toBe(true);
  expect(stderr).toContain(`linrex: ${name}: `);
}

const byProgram = (program: string, ...flags: string[]) =>
  findOnPath(program)
    ? (text: string) => spawnSync(program, ["-c", ...flags], { input: text }).stdout
    : undefined;

describe.each<[string, ((text: string) => Buffer) | undefined, boolean]>([
  ["f.gz", gzipSync, true],
  [
    "f.br",
    (text) => brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } }),
    false,
  ],
  ["f.bz2", byProgram("bzip2"), true],
  ["f.xz", byProgram("xz", "-1"), true],
  ["f.lzma", byProgram("xz", "-1", "--format=lzma"), false],
  ["f.lz4", byProgram("lz4"), true],
  ["f.zst", byProgram("zstd"), true],
])("%s", (name, compressor, hasMembers) => {
  const compress = compressor as (text: string) => Buffer;
  const test = it.skipIf(compressor === undefined);

  test("gives every member, or an error if the format has only one", async () => {
    const { stdout, status } = await search(name, [compress("a1\n"), compress("a2\n")]);
    expect([stdout, status]).toEqual(hasMembers ? ["a1\na2\n", 0] : ["a1\n", 2]);
  });

  test("gives all lines before trailing garbage, and then an error", async () => {
    await expectDamaged(name, [compress(numbers), junk], numbers);
  });

  test("is an error if a member follows padding", async () => {
    await expectDamaged(name, [compress("a1"), zeros(510), compress("a2")], "a1\n");
  });

  test("is an error if it is cut short", async () => {
    const { stdout, status } = await search(name, [compress(numbers).subarray(0, -9)]);
    expect([numbers.startsWith(stdout.trimEnd()), status]).toEqual([true, 2]);
  });
});

describe("gzip", () => {
  const member = gzipSync("a1\na2");

  it.each([1, 512, 200_000])("may end in %i zeros, but in nothing after them", async (count) => {
    const padded = [member, zeros(count)];
    expect(await search("f.gz", padded)).toEqual({ stdout: "a1\na2\n", stderr: "", status: 0 });
    await expectDamaged("f.gz", [...padded, member], "a1\na2\n");
  });

  it("is read on where a member ends with a read of the file", async () => {
    const stored = (length: number) => gzipSync("a".repeat(length), { level: 0 });
    const length = 65_000 + (64 << 10) - stored(65_000).length;
    expect(stored(length)).toHaveLength(64 << 10);
    const line = `${"a".repeat(length)}\n`;
    await expectDamaged("f.gz", [stored(length), zeros(9), member], line);
    await expectDamaged("f.gz", [stored(length), junk], line);
    expect((await search("f.gz", [stored(length), member], ["-c"])).stdout).toBe("2\n");
  });

  it("gives all lines before a wrong checksum, or a damaged block", async () => {
    await expectDamaged("f.gz", [gzipSync(numbers).subarray(0, -8), zeros(8)], numbers);
    const unfinished = gzipSync(numbers, { finishFlush: constants.Z_SYNC_FLUSH });
    await expectDamaged("f.gz", [unfinished, Buffer.alloc(99, 0xff)], numbers);
  });

  it.each([
    [["-c"], "2\n"],
    [["-l"], "f.gz\n"],
    [["-U", "-o", "-e1\\na", "-e"], "a\n1\na\n"],
  ])("reports what it decoded with %j", async (flags, text) => {
    await expectDamaged("f.gz", [member, junk], text, flags);
  });

  it("is an error if it is empty", async () => {
    await expectDamaged("f.gz", [], "");
  });
});

it("is an error if the program for a format is missing", async () => {
  expect(await search("f.xz", [junk], [], { PATH: "" })).toEqual({
    stdout: "",
    stderr: "linrex: f.xz: cannot start xz: No such file or directory (os error 2)\n",
    status: 2,
  });
});
