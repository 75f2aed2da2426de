/** An argument or option is obeyed, or is a TypeError that names it. */

import fc from "fast-check";
import { escape, Haystack, Regex, RegexSet, type Options } from "linrex";
import { explain } from "linrex/inspect";
import { precompile } from "linrex/precompile";
import { LinearRegExp } from "linrex/regexp";
import { PrecompiledRegex } from "linrex/runtime";
import { regex as tag } from "linrex/tag";
import { describe, expect, it } from "vitest";

describe.each<[string, unknown]>([
  ["a Regex", new Regex("b")],
  ["a RegexSet", new RegexSet(["b"])],
  ["a PrecompiledRegex", new PrecompiledRegex(precompile("b"))],
  ["a tagged template", tag`b`],
])("%s", (_, regex) => {
  const methods = "replace replaceAll match matchAll search split includes startsWith indexOf";

  it.each(methods.split(" "))("is refused by a string's %s", (name) => {
    const method = Reflect.get(String.prototype, name) as (...args: unknown[]) => unknown;
    expect(() => method.call("abc", regex, 1)).toThrow(/not a string or a RegExp/);
  });

  it("is refused by the constructors of regexes", () => {
    expect(() => new RegExp(regex as string)).toThrow(TypeError);
    expect(() => new LinearRegExp(regex as string)).toThrow(TypeError);
  });
});

describe("replacing", () => {
  const regex = new Regex("(a)");

  it("keeps the text outside its bounds", () => {
    expect(regex.replace("a a", "X", { start: 2 })).toBe("a X");
    expect(regex.replace("ba", "X", { anchored: true })).toBe("ba");
    expect(regex.replaceAll("aaaaa", "<$1>", { start: 1, end: 3 })).toBe("a<a><a>aa");
    expect(regex.replaceAll("aaaaa", () => "X", { start: 1, limit: 2 })).toBe("aXXaa");
    expect(String(regex.replaceAll(Buffer.from("aaba"), "X", { anchored: true }))).toBe("XXba");
  });

  it("does not stop at the first match of a RegExp with the flag g", () => {
    expect(() => new Regex(/a/g).replace("aa", "X")).toThrow(/flag g: call replaceAll/);
    expect(new Regex(/a/g).replaceAll("aa", "X")).toBe("XX");
  });
});

it.each<[string, () => unknown]>([
  ['"limit"', () => new Regex("a").replace("a", "", { limit: 2 } as never)],
  ['"from"', () => new Regex("a").replaceAll("a", "", { from: 2 } as never)],
  ['"start"', () => new Regex("a").split("a", { start: 1 } as never)],
  ["filter", () => new Regex("a").filter(...([["a"], { start: 1 }] as never as [string[]]))],
  ["Haystack", () => new Haystack(...(["a", "latin1"] as never as [string]))],
  ["resultLimit", () => precompile("a", { resultLimit: 1 } as never)],
  ['"dotAll"', () => new PrecompiledRegex(precompile("a"), { dotAll: true } as never)],
  ['"literal"', () => escape("a", { literal: true } as never)],
  ["wholeWord", () => new Regex("a", { wholeWord: "yes" } as never)],
  [
    "flags",
    () =>
      (new LinearRegExp("a") as { compile(...args: never[]): unknown }).compile(
        ...([/b/, "g"] as never[]),
      ),
  ],
  ["this", () => Reflect.get(LinearRegExp.prototype, "global", {})],
  ["exec", () => Object.assign(new LinearRegExp("a"), { exec: () => 1 }).test("a")],
  ["syntax", () => escape("a", { syntax: "glob" } as never)],
])("a TypeError names %s", (name, action) => {
  expect(action).toThrow(TypeError);
  expect(action).toThrow(name);
});

it.each<[string, Options]>([
  ["ignoreWhitespace", { syntax: "ecmascript", ignoreWhitespace: true }],
  ["ignoreWhitespace", { literal: true, ignoreWhitespace: true }],
  ["crlf", { syntax: "ecmascript", crlf: true }],
  ["lineTerminator", { syntax: "ecmascript", lineTerminator: 0 }],
  ["bytes", { syntax: "ecmascript", bytes: true, unicode: false }],
  ["octal", { syntax: "ecmascript", octal: true }],
  ["octal", { syntax: "posix-basic", octal: true }],
  ["unicodeSets", { unicodeSets: true }],
])("refuses %s in %j", (name, options) => {
  for (const use of [
    () => new Regex("a", options),
    () => precompile("a", options),
    () => explain("a", options),
  ]) {
    expect(use).toThrow(TypeError);
    expect(use).toThrow(name);
  }
});

describe("escape", () => {
  const unit = fc.constantFrom(
    ...Array.from("\\.+*?()|[]{}^$#&-~ \n\r\t\0\x85\u200e\u200f\u2028/<>'`,=1aQEé🦊"),
  );
  const syntaxes = ["rust", "re2", "perl", "ecmascript", "posix-basic", "posix-extended"] as const;

  it.each(syntaxes)("gives a pattern that matches just the text in %s", (syntax) => {
    const other = syntax === "ecmascript" ? { unicode: false } : { ignoreWhitespace: true };
    const property = fc.property(fc.string({ unit, minLength: 1 }), (text) => {
      for (const options of [{}, other]) {
        const regex = new Regex(escape(text, { syntax }), { syntax, ...options });
        expect([...regex.spans(`z${text}z`)]).toEqual([1, 1 + text.length]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each(["rust", "re2", "perl", "ecmascript"] as const)("fits in a class of %s", (syntax) => {
    for (const text of [":a:", "=a=", ".a."]) {
      expect(new Regex(`[${escape(text, { syntax })}]`, { syntax }).count(`z${text}`)).toBe(3);
    }
  });

  it("can be handed to map", () => {
    expect(["a.", "b+"].map(escape)).toEqual(["a\\.", "b\\+"]);
  });
});
