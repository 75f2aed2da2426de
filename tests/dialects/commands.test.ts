/** The commands have their dialects' words and classes. */

import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { commandPath } from "../support/commands.js";

it.each([
  ["linrex-grep", ["-cw", "foo"], "\xabfoo\xbb\n", "1\n"],
  ["linrex-grep", ["-cwF", "foo"], "\xe9foo\xe9\n", "1\n"],
  ["linrex-grep", ["-c", "\\<foo"], "\xabfoo\n\xe9foo\n", "1\n"],
  ["linrex-grep", ["-cE", "^(a?)*\\1$"], "a\n", "1\n"],
  ["linrex", ["-cPw", "foo", "-"], "\xabfoo\xbb\n", "1\n"],
  ["linrex", ["-cw", "foo", "-"], "\xabfoo\xbb\n", ""],
  ["linrex", ["-Po", "[[:alpha:]]+", "-"], "caf\xc3\xa9\n", "caf\xc3\xa9\n"],
  ["linrex", ["-cP", "(?<!.)(?!.)", "-"], "\xc3\xa9\n\n", "1\n"],
] as const)("%s %j", (name, args, text, expected) => {
  const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8" };
  const options = { input: Buffer.from(text, "latin1"), env, encoding: "latin1" } as const;
  const { stdout, stderr } = spawnSync(process.execPath, [commandPath(name), ...args], options);
  expect({ stdout, stderr }).toEqual({ stdout: expected, stderr: "" });
});
