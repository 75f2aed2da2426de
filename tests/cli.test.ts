/** The command, run as a user runs it. The expected output is that of ripgrep 15.2. */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { commandFile } from "../scripts/build/entries.js";
import { inRoot } from "../scripts/support/paths.js";
import { parseArguments } from "../ts/cli/arguments.js";
import { LineMatcher } from "../ts/cli/line-matcher.js";
import { blocksOfLines } from "../ts/cli/text.js";
import { Regex } from "../ts/entries/node.js";
import { check, pattern, shortText, wellFormedChar } from "./support/arbitraries.js";

const command = inRoot(commandFile("linrex"));
const folder = mkdtempSync(join(tmpdir(), "linrex-command-"));
const filler = "filler\n".repeat(20_000);

/** Contents and output are Latin-1, so that each character is one byte. */
const files = {
  pets: "cat\nDog\ncats and dogs\n",
  code: "x = -7;\nx = -70;\na.c\nabc",
  empty: "",
  "-n": "cat\n",
  crlf: "cat\r\ndog\r\n",
  invalid: "\xffcat\xc3\n",
  utf8: "\xef\xbb\xbfcat\n\xef\xbb\xbfcat\n",
  utf16le: "\xff\xfec\0a\0t\0\xe9\0\n\0x\0",
  utf16be: "\xfe\xff\0c\0a\0t\xd8\x3e\xdd\x8a\xd8\x3e",
  binary: "\0\ncat\n",
  late: `cat\n${filler}x\0\ncat\ncat\0\ncat\n`,
  long: `${filler}${"x".repeat(2e6)}cat\n${filler}cat`,
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text, "latin1");
mkdirSync(join(folder, "folder"));

afterAll(() => rmSync(folder, { recursive: true }));

function linrex(args: string, input = "") {
  const words = args.split(" ").filter((word) => word !== "");
  const { stdout, stderr, status } = spawnSync(process.execPath, [command, ...words], {
    cwd: folder,
    input: Buffer.from(input, "latin1"),
    encoding: "latin1",
    maxBuffer: 1e8,
  });
  return { stdout, stderr, status };
}

const notice = (offset: number): string =>
  `binary file matches (found "\\0" byte around offset ${offset})\n`;

it.each([
  ["cat pets", "cat\ncats and dogs\n"],
  ["cow pets", ""],
  ["^ empty", ""],
  ["^$ pets", ""],
  ["-n ^cat pets crlf", "pets:1:cat\npets:3:cats and dogs\ncrlf:1:cat\r\n"],
  ["dog pets -in", "2:Dog\n3:cats and dogs\n"],
  ["-w -e -7 code", "x = -7;\n"],
  ["--fixed-strings a.c code", "a.c\n"],
  ["a.c code", "a.c\nabc\n"],
  ["-ne=Dog --regexp=^cat$ pets", "1:cat\n2:Dog\n"],
  ["-e (?i)x -edog pets", "cats and dogs\n"],
  ["-cn a pets", "2\n"],
  ["-c cow pets", ""],
  ["-c [f-r] long", "40000\n"],
  ["-c cat pets code crlf", "pets:2\ncrlf:1\n"],
  ["-- cat -n", "cat\n"],
  ["cat\\sDog pets", ""],
  ["\\ADog\\z pets", "Dog\n"],
  ["cat$ crlf", ""],
  ["cat invalid", "\xffcat\xc3\n"],
  ["(?-u:\\xFF) invalid", "\xffcat\xc3\n"],
  ["-n ^cat utf8", "1:cat\n"],
  ["^cat utf16le", "cat\xc3\xa9\n"],
  ["^cat utf16be", "cat\xf0\x9f\xa6\x8a\xef\xbf\xbd\n"],
  ["cat binary", notice(0)],
  ["cow binary", ""],
  ["-c cat binary", "1\n"],
  ["^cat$ binary pets", `binary: ${notice(0)}pets:cat\n`],
  ["-n cat late", `1:cat\n20003:cat\n${notice(140_014)}`],
])("linrex %s prints %j", (args, stdout) => {
  expect(linrex(args)).toEqual({ stdout, stderr: "", status: stdout === "" ? 1 : 0 });
});

it("numbers lines across blocks, and prints a line longer than any", () => {
  expect(linrex("-n cat long").stdout === `20001:${"x".repeat(2e6)}cat\n40002:cat\n`).toBe(true);
});

describe("standard input", () => {
  it("is read where no file is named, and for -", () => {
    expect(linrex("b", "a\nb").stdout).toBe("b\n");
    expect(linrex("Dog - pets", "Dogs\n").stdout).toBe("<stdin>:Dogs\npets:Dog\n");
  });

  it("is binary from the first NUL on, and each NUL ends a line", () => {
    expect(linrex("cat", files.late).stdout).toBe(`cat\n${notice(140_005)}`);
    expect(linrex("-c ^cat$", "cat\0cat\n").stdout).toBe("2\n");
  });

  it("has its matches printed before it ends", async () => {
    const child = spawn(process.execPath, [command, "a"]);
    child.stdin.write("a\n");
    expect(String(await once(child.stdout, "data"))).toBe("a\n");
    child.stdin.end();
    expect(await once(child, "close")).toEqual([0, null]);
  });
});

describe("an error", () => {
  it("in one file names it, and the rest are searched", () => {
    expect(linrex("Dog absent folder pets")).toEqual({
      stdout: "pets:Dog\n",
      stderr:
        "linrex: absent: No such file or directory (os error 2)\n" +
        "linrex: folder: Is a directory (os error 21)\n",
      status: 2,
    });
  });

  it.each([
    ["", "a pattern is required"],
    ["a( pets", "\n    a(\n     ^\n"],
    ["-i9 a pets", "unrecognized flag -9"],
    ["--cou a pets", "unrecognized flag --cou"],
    ["--count=1 a pets", "--count takes no value"],
    ["pets -e", "missing value for flag -e"],
    ["cat\\nDog pets", 'the literal "\\n" is not allowed'],
  ])("in linrex %s says %j", (args, words) => {
    const { stderr, ...rest } = linrex(args);
    expect(stderr).toContain(words);
    expect(rest).toEqual({ stdout: "", status: 2 });
  });
});

it("prints its help and its version", () => {
  const { version } = JSON.parse(readFileSync(inRoot("package.json"), "utf8")) as {
    version: string;
  };
  expect(linrex("--version")).toEqual({ stdout: `linrex ${version}\n`, stderr: "", status: 0 });
  expect(linrex("--help").stdout).toContain("-e, --regexp=PATTERN");
});

it("ends quietly when its output is closed", async () => {
  const child = spawn(process.execPath, [command, ".", "long", "absent"], { cwd: folder });
  child.stdout.once("data", () => child.stdout.destroy());
  const [ending, complaints] = await Promise.all([once(child, "close"), child.stderr.toArray()]);
  expect([ending, complaints]).toEqual([[0, null], []]);
});

describe("matching lines", () => {
  const matcherOf = (source: string): LineMatcher =>
    new LineMatcher(parseArguments(["-e", source]));

  it.each(["a\nb", "[\\n]", "\\x0A", "[a]\\u{a}", "\\x00"])("refuses %j", (source) => {
    expect(() => matcherOf(source)).toThrow(/"\\[n0]"/);
  });

  it.each(["[^\\n]", "[a\\n]", "\\\\n", "(?x)a\nb", "[\\x00-z]"])("accepts %j", (source) => {
    expect(matcherOf(source).find(Buffer.from("ab\\n"))).toEqual([0, 4]);
  });

  it("finds in blocks what a search of each line finds", () => {
    const anchor = fc.constantFrom("", "", "", "\\A", "\\z", "(?-m:^)", "(?R:$)");
    const pieces = fc.array(shortText(fc.oneof(wellFormedChar, wellFormedChar, fc.constant("\n"))));
    check(
      2000,
      fc.property(pattern, anchor, pieces, (body, tail, parts) => {
        const [matcher, regex] = [
          matcherOf(body + tail),
          new Regex(body + tail, { bytes: true, multiLine: true }),
        ];
        const found: string[] = [];
        for (const block of blocksOfLines(parts.map((part) => Buffer.from(part)))) {
          const lines = matcher.find(block);
          while (lines.length > 0) found.push(block.toString("utf8", ...lines.splice(0, 2)));
        }
        const lines = parts.join("").split("\n");
        if (lines.at(-1) === "") lines.pop();
        expect(found).toEqual(lines.filter((line) => regex.isMatch(Buffer.from(line))));
      }),
    );
  });
});
