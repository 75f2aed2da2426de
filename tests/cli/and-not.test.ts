/** `--and` and `--not`, which ripgrep lacks. */

import { expect, it } from "vitest";
import { makeTree } from "../support/commands.js";
import { linrex } from "./support.js";

const cwd = makeTree({
  text: "a b\nb\nA B c\nb a.\n",
  large: `${"a x\n".repeat(999)}a b\n`.repeat(3000),
});

it.each([
  ["a --and b -n", "1:a b\n4:b a.\n"],
  ["-i a --and b --and c", "A B c\n"],
  ["-e a -e c --and b --not \\.", "a b\n"],
  ["-F b --not . --not x", "a b\nb\n"],
  ["-v a --and b", "b\nA B c\n"],
  ["a --and b -o -m1", "a\nb\n"],
  ["a --and b -m1 -A1 -n", "1:a b\n2-b\n"],
  ["(a) --and (b) -r <$1>", "<a> b\nb <a>.\n"],
  ["-P b --not (?<=\\s)(a)\\1? -c", "2\n"],
])("%s", async (args, stdout) => {
  expect(await linrex(`${args} text`, { cwd })).toMatchObject({ stdout, stderr: "", status: 0 });
});

it("holds on other threads, and sets the status", async () => {
  expect((await linrex("-j2 -c a --not x large", { cwd })).stdout).toBe("3000\n");
  expect((await linrex("a --and z text", { cwd })).status).toBe(1);
});

it.each(["--and", "--not"])("refuses a pattern of %s that is not UTF-8", async (flag) => {
  const { status, stderr } = await linrex(["a", flag, Buffer.of(0xe9), "text"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("not valid UTF-8")]);
});

it.each([
  ["a --and ( text", "regex parse error"],
  ["-U a --not b text", "--multiline"],
])("refuses %s", async (args, cause) => {
  const { status, stderr } = await linrex(args, { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
