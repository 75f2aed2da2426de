/** The command as a process, beside ripgrep: walking, standard input, filters and terminals. */

import { chmodSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { findOnPath } from "../../scripts/support/programs.js";
import { makeTree, ripgrepPath, run } from "../support/commands.js";
import { command, expectAsRipgrep, linrex } from "./support.js";

const filler = "filler\n".repeat(40_000);
const cwd = makeTree({
  "tree/.git/HEAD": "cat\n",
  "tree/.gitignore": "*.log\n",
  "tree/.ignore": "skipped\n",
  "tree/.hidden": "cat\n",
  "tree/a.js": "cat\ndog\n",
  "tree/b.log": "cat\n",
  "tree/skipped": "cat\n",
  "tree/sub/C.RS": "a cat\nand a long line about a dog\n",
  "tree/sub/data": "cat\0",
  rules: "a.js\n",
  pets: "cat\nDog\ncats and dogs\n",
  wide: "cat and cat and cat\n🦊e\u0301 cat ёж cat\nno match in this line\n",
  runs: "a a\nx\na\nx\na\n",
  "late/file": `cat\n${filler}x\0\ncat\n`,
  long: `${filler}${"x".repeat(2e6)}cat\n${filler}cat`,
  "zipped/a.gz": Buffer.concat([gzipSync("cat\n"), gzipSync(`${filler}cat two\n`)]),
  "zipped/plain": "cat\n",
  invalid: Buffer.alloc(50_000, "a\xff", "latin1"),
  "a.br": brotliCompressSync("dog\ncat\n"),
  upper: '#!/bin/sh\necho "$1"; tr a-z A-Z\n',
  host: "#!/bin/sh\necho example\n",
  "empty/.keep": "",
});
for (const script of ["upper", "host"]) chmodSync(join(cwd, script), 0o755);
symlinkSync("sub", join(cwd, "tree/link"));

it.each([
  ...["-u", "-uu", "-uuu", "-L", "-d1", "--no-ignore --ignore-dot", "--hidden -g !.git"],
  ...["--iglob *.rs", "-g *.rs --glob-case-insensitive", "-tjs", "-Tjs", "--max-filesize 8"],
  ...["--type-add x:*.RS -tx", "--ignore-file rules", "--ignore-file rules --no-ignore-files"],
  ...["--no-ignore-vcs --sortr path", "--files -0", "--files --color always --path-separator :"],
  "--color always --hyperlink-format file --hostname-bin ./host",
])("walks with %s", async (flags) => {
  const { stdout } = await expectAsRipgrep(`--sort path -e cat ${flags} tree`, { cwd });
  expect(stdout).not.toBe("");
});

it.each([
  "-n -b cat long -M 9",
  "-B2 -c cat long",
  "--json ^a invalid",
  "cat late",
  "cat late/file",
  "--no-mmap cat late/file",
  "--mmap cat late",
  "--mmap --binary cat late",
  "--mmap x late",
  "--binary cat late",
  "-c cat late",
  "-l cat late",
  "-U -n -m2 a\\s? runs",
  "-S -e cat -e DOG pets",
  "-e (c)at -e (D)og -r $2$1 pets",
  "--engine auto (a).\\1 runs",
  "-M5 --max-columns-preview -C1 cat wide",
  "-M5 --max-columns-preview -C1 --color always cat wide",
  "-M16 --max-columns-preview --column cat wide",
  "-U --vimgrep -b a\\nx|a runs",
  "-U --vimgrep -M2 x\\na|a runs",
  "-U -v -C1 --color always x|a\\na runs",
  "-m0 cat pets",
  "-f /dev/null pets",
  "-v -f /dev/null pets",
  "-z -n --sort path cat zipped",
  "-z -m1 cat zipped/a.gz",
  "--pre ./upper -i cat|pets pets",
  "--pre ./upper --pre-glob r* -j1 A|cat pets runs",
])("does as ripgrep with %s", async (args) => {
  await expectAsRipgrep(args, { cwd });
});

it("gives the errors of both syntaxes if --engine auto can read a pattern in neither", async () => {
  const { stderr, status } = await linrex("--engine auto (a)\\1( pets", { cwd });
  expect(stderr).toMatch(/back-references[^]*In the syntax of -P:[^]*never closed/);
  expect(status).toBe(2);
});

it("ends -U -m with the line of the last match, and then its context", async () => {
  const { stdout } = await linrex(["-Un", "-m1", "-A2", "(?s)a .*?x|\\na", "runs"], { cwd });
  expect(stdout).toBe("1:a a\n2:x\n3-a\n4-x\n");
});

it("searches the working directory, and says so if that has no file to search", async () => {
  const { stdout } = await expectAsRipgrep("--sort path cat", { cwd: join(cwd, "tree") });
  expect(stdout).toBe("a.js:cat\nsub/C.RS:a cat\n");
  const { stderr } = await expectAsRipgrep("cat", { cwd: join(cwd, "empty") });
  expect(stderr).toContain("No files were searched");
});

it("says with --debug why each file is skipped", async () => {
  const { stderr } = await linrex("--debug cat tree", { cwd });
  expect(stderr).toMatch(/skipped tree\/b\.log: .*\*\.log in .*\.gitignore:1\n/);
});

it("lists the types, with the user's changes", async () => {
  const { stdout } = await linrex(
    "--type-list --type-clear rust --type-add zz:*.b --type-add zz:*.a",
  );
  expect(stdout).toContain("\nzz: *.a, *.b\n");
  expect(stdout).not.toContain("\nrust:");
});

it.each([
  ["euc-kr", "똠", [0x8c, 0x63]],
  ["iso-8859-16", "Ș", [0xaa]],
  ["x-user-defined", "\uf780", [0x80]],
  ["big5", "\u{27267}", [0x87, 0x45]],
])("decodes %s as ripgrep does", async (label, text, bytes) => {
  const { status } = await expectAsRipgrep(["-E", label, text], { input: Buffer.from(bytes) });
  expect(status).toBe(0);
});

it("refuses a label of the replacement encoding", async () => {
  expect((await expectAsRipgrep("-E iso-2022-kr cat pets", { cwd })).status).toBe(2);
});

it("has Brotli built in", async () => {
  const { stdout } = await linrex("-zn cat a.br", { cwd, env: { PATH: "" } });
  expect(stdout).toBe("2:cat\n");
});

describe("standard input", () => {
  it.each([
    ["-n cat", "dog\ncat"],
    ["-H cat", "cat\n"],
    ["-j1 -c cat pets - runs", "cat\n"],
    ["-c cat", "cat\0cat\n"],
    ["cat", "cat\nx\0\n"],
    ["cat", ""],
    ["-U t\\nd", "cat\ndog\n"],
    ["--pre ./upper cat", "cat\n"],
    ["-f - pets", "Dog\nand\n"],
    ["-f - -", "cat\n"],
    ["cat", Buffer.from("\ufeffdog\ncat\n", "utf16le")],
  ])("is read as ripgrep reads it with %s", async (args, input) => {
    await expectAsRipgrep(args, { cwd, input });
  });
});

it("reads file names and arguments that are not UTF-8", async () => {
  const tree = makeTree({});
  const name = Buffer.from("caf\xe9.txt", "latin1");
  writeFileSync(Buffer.concat([Buffer.from(`${tree}/`), name]), "cat\n");
  expect((await expectAsRipgrep("cat", { cwd: tree })).stdout).toBe("caf\xe9.txt:cat\n");
  for (const flags of [["-H"], ["--json"], ["-Hi", "--pre", join(cwd, "upper")]]) {
    const { status } = await expectAsRipgrep([...flags, "ca", name], { cwd: tree });
    expect(status).toBe(0);
  }
});

describe.skipIf(process.platform !== "linux" || !findOnPath("script"))("on a terminal", () => {
  it.each([
    ["PROGRAM --sort path cat tree", {}],
    ["PROGRAM cat pets", { NO_COLOR: "1" }],
    ["PROGRAM cat pets", { TERM: "dumb" }],
    ["PROGRAM --vimgrep cat pets", {}],
    ["PROGRAM -c -j1 cat pets runs", {}],
    ["cat pets | PROGRAM cat", {}],
  ])("has ripgrep's defaults for %s with %j", async (line, variables) => {
    const env = { TERM: "xterm", NO_COLOR: undefined, SHELL: "/bin/sh", ...variables };
    const [ours, theirs] = await Promise.all(
      [`'${process.execPath}' '${command}'`, `'${ripgrepPath}'`].map((program) =>
        run("script", ["-qec", line.replace("PROGRAM", program), "/dev/null"], { cwd, env }),
      ),
    );
    expect(ours).toEqual({ ...theirs, status: 0 });
  });
});
