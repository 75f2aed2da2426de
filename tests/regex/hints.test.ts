/** A hint names only the options that its front end takes. */

import { Regex } from "linrex";
import { precompile } from "linrex/precompile";
import RE2 from "linrex/re2";
import { LinearRegExp } from "linrex/regexp";
import { regex } from "linrex/tag";
import { expect, it } from "vitest";
import { thrownBy } from "../support/results.js";

const DEEP = "(".repeat(5000) + ")".repeat(5000);
const IN_CODE = "capture both parts and compare them in code";

it.each([
  ["Regex", () => new Regex(DEEP), "flatten the pattern, or raise `nestLimit` (to 1000 at most)"],
  ["LinearRegExp", () => new LinearRegExp(DEEP), "flatten the pattern"],
  ["LinearRegExp", () => new LinearRegExp("\\p{RGI_Emoji}", "u"), "add the flag `v`"],
  ["LinearRegExp", () => new LinearRegExp("(a+)\\1"), `set \`backtrackLimit\`, or ${IN_CODE}`],
  ["RE2", () => new RE2("(a+)\\1"), IN_CODE],
  ["RE2.Set", () => new RE2.Set([DEEP]), "flatten the pattern"],
  ["the tag", () => regex`(a+)\1`, IN_CODE],
  [
    "precompile",
    () => precompile("(?<=\\Ga+)b", { syntax: "perl" }),
    "let a fixed number of characters follow it",
  ],
])("%s advises what it can obey: %#", (_, compile, hint) => {
  const error = thrownBy(compile);
  expect(error).toMatchObject({ name: "RegexError", hint });
  expect(error.message.endsWith(`\n${hint}`)).toBe(true);
});
