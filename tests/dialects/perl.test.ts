/** Perl's anchors are look-arounds, since they treat a last line terminator apart. */

import { Regex } from "linrex";
import { parse } from "linrex/inspect";
import { precompile } from "linrex/precompile";
import { PrecompiledRegex } from "linrex/runtime";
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

it.each([
  ["perl", "x\xc2\xb2 \xe9x \xabx", [5, 6, 8, 9]],
  ["posix-extended", "x\xc2\xb2 \xe9x \xabx", [0, 1, 8, 9]],
] as const)("precompiles the words of %s", (syntax, text, spans) => {
  const regex = new PrecompiledRegex(precompile("\\bx\\b", { syntax }));
  expect([...regex.spans(Buffer.from(text, "latin1"))]).toEqual(spans);
});

it("shows an optional word start", () => {
  const { tokens } = parse("[[:<:]]?a", { syntax: "perl" });
  expect(tokens.map(({ kind }) => kind)).toEqual(["assertion", "repeat", "literal"]);
});

it("refuses look-behinds with branches that nest as deep as may be", () => {
  const pattern = `${"(?<=(a)|b".repeat(998)}${")".repeat(998)}`;
  const options = { syntax: "perl", backtrackLimit: 10_000, nestLimit: 1000 } as const;
  expect(() => new Regex(pattern, options)).toThrow("nested too deeply");
});

it("compiles deeply nested loops that can be empty", () => {
  const regex = new Regex(`${"(?:".repeat(200)}a?${")*".repeat(200)}b`, { syntax: "perl" });
  expect(regex.find(`${"a".repeat(100)}cab`)?.start).toBe(101);
});
