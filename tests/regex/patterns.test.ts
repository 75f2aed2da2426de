import { runInNewContext } from "node:vm";
import { Regex, RegexSet } from "linrex";
import { explain, parse } from "linrex/inspect";
import { precompile } from "linrex/precompile";
import { LinearRegExp } from "linrex/regexp";
import { PrecompiledRegex } from "linrex/runtime";
import { describe, expect, it } from "vitest";
import { resolvePatterns } from "../../ts/regex/patterns.js";

describe("a regex that stands for a pattern", () => {
  it("brings its syntax and flags", () => {
    expect(new Regex(/^b.c$/ims).find("a\nB\nC")?.value).toBe("B\nC");
    expect(new Regex(/\d/).isMatch("٣")).toBe(false);
    expect(new Regex(/^.$/).isMatch("🦊")).toBe(false);
    expect(new Regex(/^.$/u).isMatch("🦊")).toBe(true);
    expect(new Regex(new LinearRegExp("[\\w--a]", "v")).find("ab")?.value).toBe("b");
    expect(new Regex(runInNewContext("/b/i") as RegExp).find("aB")?.start).toBe(1);
    expect(new Regex(new Regex("a.", { literal: true })).find("ab a.")?.start).toBe(3);
  });

  it("brings its limits", () => {
    const doubled = new LinearRegExp("(a)\\1", "", { backtrackLimit: 1000 });
    expect(new Regex(doubled).isMatch("aa")).toBe(true);
    expect(() => new Regex(doubled, { backtrackLimit: 5 })).toThrow(/backtrackLimit: 5 contra/);
  });

  it("takes options that add to it, and refuses those that contradict it", () => {
    expect(new Regex(/cat/i, { wholeWord: true, caseInsensitive: true }).count("Cat cats")).toBe(1);
    expect(() => new Regex(/a/i, { caseInsensitive: false })).toThrow(TypeError);
    expect(() => new Regex(/a/, { caseInsensitive: true })).toThrow(/caseInsensitive/);
    expect(() => new Regex(/a/, { syntax: "rust" })).toThrow(/syntax/);
    expect(() => new RegexSet(new Regex("a"), { literal: true })).toThrow(/literal/);
  });

  it("may have the flags d and g, but not y", () => {
    expect(new Regex(new LinearRegExp("(a)", "dg")).captures("ba")?.span(1)).toEqual([1, 2]);
    expect(() => new Regex(/a/y)).toThrow(/flag y.*anchored/);
  });

  it("keeps its own meaning in a list", () => {
    const set = new RegexSet([/a|x/i, /b./, /^c/m, "d e"]);
    expect(set.matches("X B. \nc D E")).toEqual([0, 2]);
    expect(set.matches("b. d e")).toEqual([1, 3]);
    const inner = new RegexSet(["a", "b"], { caseInsensitive: true });
    expect(new RegexSet([inner, "c+"]).matches("B C")).toEqual([1]);
  });

  it("is refused in a list whose members cannot share their options", () => {
    expect(() => new RegexSet([/./u, /./])).toThrow(/patterns\[1\] has unicode: false/);
    expect(() => new RegexSet([/\d/, "\\d"])).toThrow(/syntax/);
    expect(() => new RegexSet([new Regex("a", { wholeWord: true }), "b"])).toThrow(/wholeWord/);
    const posix = new Regex("x+", { syntax: "posix-extended" });
    expect(() => new RegexSet(["a\nb", posix], { longest: true })).toThrow(/syntax/);
    expect(() => new Regex(new RegexSet(["a", "b"]) as never)).toThrow(/one pattern/);
  });

  it("serves precompile and inspect", () => {
    expect(new PrecompiledRegex(precompile([/a/i, /b/])).count("A B b")).toBe(2);
    expect(explain(new Regex("a", { caseInsensitive: true }))).toEqual(
      explain("a", { caseInsensitive: true }),
    );
    expect(parse(/\cA/)).toEqual(parse("\\cA", { syntax: "ecmascript", unicode: false }));
  });

  it("resolves to data that can go to a worker", () => {
    const definition = resolvePatterns(new LinearRegExp("[\\w--a]", "v"), { wholeLine: true });
    const { patterns, options } = structuredClone(definition);
    expect(new RegexSet(patterns, options).find("a\nbb\nc")?.value).toBe("c");
  });
});
