/** Perl's anchors are look-arounds, since they treat a last line terminator apart. */

import { Regex } from "linrex";
import { precompile } from "linrex/precompile";
import { expect, it } from "vitest";

it.each([
  ["a$", [1, 2], "Perl's anchor"],
  ["(?<!b)a\\Z", [7, 9], "Perl's anchor"],
  ["(?mx) ^a", [6, 7], "Perl's anchor"],
  ["a(?=bc)$", [1, 7], "at one character only"],
])("says which part of %s cannot be precompiled", (pattern, span, cause) => {
  const compile = (): unknown => precompile(pattern, { syntax: "perl" });
  expect(compile).toThrow(expect.objectContaining({ kind: "unsupported", span }) as Error);
  expect(compile).toThrow(cause);
});

it.each(["(?m:^)", "(?m:$)", "$", "\\Z", "^"])(
  "gives the backtracker one way through %s",
  (anchor) => {
    const regex = new Regex(`${anchor.repeat(40)}(?>x?)(?!)`, {
      syntax: "perl",
      backtrackLimit: 10_000,
    });
    expect(["", "a\nb\n", "a\r\n"].map((text) => regex.count(text))).toEqual([0, 0, 0]);
  },
);

it("finds the least end without trying the paths that go past one", () => {
  const regex = new Regex("(a)(?:a|aa)*?\\1", { syntax: "perl", backtrackLimit: 10_000 });
  expect(regex.shortestMatch("a".repeat(100))).toBe(2);
});
