/** The flags for inexact matching, which ripgrep lacks. */

import { expect, it } from "vitest";
import { makeTree } from "../support/commands.js";
import { linrex } from "./support.js";

const cwd = makeTree({ menu: "Café noir\ncafe\u0301\ncoffee\n" });

it.each([
  ["-o -i --ignore-diacritics cafe", "Café\ncafe\u0301\n"],
  ["-o --max-edits 1 cofee", "coffee\n"],
  ["-o --ignore-diacritics -P (e)\\1", "ee\n"],
  ["-c --max-edits 0 cofee --include-zero", "0\n"],
  ["-ciw --max-edits 1 --ignore-diacritics cfae", "2\n"],
])("%s", async (args, stdout) => {
  const ran = await linrex(`${args} menu`, { cwd });
  expect(Buffer.from(ran.stdout, "latin1").toString(), ran.stderr).toBe(stdout);
});

it.each([
  ["--ignore-diacritics --no-unicode e", /--ignore-diacritics.*--no-unicode/],
  ["--max-edits 4 e", /--max-edits.*0, 1, 2, 3/],
  ["--max-edits 1 --no-unicode c.f", /drop --max-edits/],
])("refuses %s", async (args, message) => {
  const { stderr, status } = await linrex(`${args} menu`, { cwd });
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
