/** `parse` and `tokenize`. */

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  type ClassItem,
  parse,
  type Span,
  type SyntaxNode,
  tokenize,
} from "../../ts/entries/inspect.js";
import { type Options, Regex, RegexError } from "../../ts/entries/index.js";
import { check } from "../support/arbitraries.js";
import { thrownBy } from "../support/results.js";
import { anyOptions, anyPattern, childrenOf, printTokens, printTree } from "./support.js";

const { raw } = String;
const perl: Options = { syntax: "perl", backtrackLimit: 1000 };
const sets: Options = { syntax: "ecmascript", unicodeSets: true };
const annexB: Options = { syntax: "ecmascript", unicode: false };

describe("tokens", () => {
  it.each<[string, Options, string]>([
    [raw`ab\.+?|\d`, {}, raw`literal‹ab› escape‹\.› repeat‹+?› alternation‹|› class‹\d›`],
    [
      raw`[^a-z\d[x]&&]`,
      {},
      raw`bracket‹[^› member‹a-z› class‹\d› bracket‹[› member‹x› bracket‹]› operator‹&&› bracket‹]›`,
    ],
    [
      "(?x) a{1, 2} #c\n^",
      {},
      "flags‹(?x)› space‹ › literal‹a› repeat‹{1, 2}› space‹ › comment‹#c\n› assertion‹^›",
    ],
    ["a{,2}", { syntax: "re2" }, "literal‹a{,2}›"],
    [
      raw`\Qa*\E++(?#c)(b)\g1\K`,
      perl,
      raw`quote‹\Q› literal‹a*› quote‹\E› repeat‹++› comment‹(?#c)› open‹(› literal‹b› close‹)› reference‹\g1› assertion‹\K›`,
    ],
    [
      raw`🦊+[\w-🦊]`,
      annexB,
      raw`literal‹🦊› repeat‹+› bracket‹[› class‹\w› member‹-› member‹🦊› bracket‹]›`,
    ],
    [
      raw`*\(a+\)\{2\}`,
      { syntax: "posix-basic" },
      raw`literal‹*› open‹\(› literal‹a+› close‹\)› repeat‹\{2\}›`,
    ],
    [
      "[][:alpha:]])",
      { syntax: "posix-extended" },
      "bracket‹[› member‹]› class‹[:alpha:]› bracket‹]› literal‹)›",
    ],
    [
      raw`[\w--a--[^b]]c[\q{xy|z}0-9]\p{RGI_Emoji}`,
      sets,
      raw`bracket‹[› class‹\w› operator‹--› member‹a› operator‹--› bracket‹[^› member‹b› bracket‹]› bracket‹]› literal‹c› bracket‹[› class‹\q{xy|z}› member‹0-9› bracket‹]› class‹\p{RGI_Emoji}›`,
    ],
    [raw`(a\)`, { literal: true }, raw`literal‹(a\)›`],
  ])("of %s with %o", (pattern, options, expected) => {
    expect(printTokens(pattern, options)).toBe(expected);
  });

  it("know their depth, and the group that they open or close", () => {
    const { tokens } = tokenize("(a(?:(b)))");
    expect(tokens.map(({ depth }) => depth).join("")).toBe("01123210");
    expect(tokens.map(({ group }) => group ?? "-").join("")).toBe("1--2-2-1");
  });

  it("go as far as an error", () => {
    expect(printTokens(raw`a+[b\p{Nope}]c`)).toBe("literal‹a› repeat‹+› bracket‹[› member‹b›");
    expect(printTokens("(a|b")).toBe("open‹(› literal‹a› alternation‹|› literal‹b›");
    expect(tokenize("🦊(a|b").error).toMatchObject({ kind: "syntax", span: [2, 3] });
  });

  it("tile the pattern, and come with the error that Regex throws", () => {
    const seen = { valid: 0, invalid: 0 };
    const tiles = fc.property(anyPattern, anyOptions, (pattern, options) => {
      const { tokens, error } = tokenize(pattern, options);
      let end = 0;
      for (const { span } of tokens) {
        expect([span[0], span[1] > end]).toEqual([end, true]);
        end = span[1];
      }
      seen[error ? "invalid" : "valid"]++;
      if (error) {
        expect(thrownBy(() => new Regex(pattern, options))).toMatchObject(error);
        expect(thrownBy(() => parse(pattern, options))).toMatchObject(error);
      } else {
        const groups = tokens.filter(({ kind, group }) => kind === "open" && group !== undefined);
        expect(groups.length).toBe(new Regex(pattern, options).captureNames.length - 1);
        expect([end, parse(pattern, options).tokens]).toEqual([pattern.length, tokens]);
      }
    });
    check(5000, tiles);
    expect(Math.min(seen.valid, seen.invalid)).toBeGreaterThan(1000);
  });
});

describe("the tree", () => {
  it("has the classes of the flag v, with or without strings", () => {
    const plain = parse("[[a-c]--b]", sets).tree;
    expect(plain).toMatchObject({ type: "class", items: [{ span: [1, 6] }, {}, { first: 98 }] });
    expect(plain).not.toHaveProperty("hasStrings");
    expect(parse(raw`[[a-c]\q{xy}]`, sets).tree).toMatchObject({
      ranges: [[97, 99]],
      hasStrings: true,
      items: [{ ranges: [[97, 99]] }, { ranges: [], hasStrings: true }],
      properties: { minChars: 1, maxBytes: 2 },
    });
    expect(parse(raw`\p{RGI_Emoji}`, sets).tree).toMatchObject({ type: "class", hasStrings: true });
  });

  it.each<[string, Options, string]>([
    ["", {}, "empty‹›"],
    ["abc+|", {}, "alternation(sequence(literal‹ab› repeat(literal‹c›)) empty‹›)"],
    ["(?:a){1}(?i)b", {}, "sequence(repeat(plain(literal‹a›)) flags‹(?i)› literal‹b›)"],
    ["a(?i)*", { syntax: "re2" }, "repeat(sequence(literal‹a› flags‹(?i)›))"],
    [
      raw`(?m:^)\R(?<!a)(?>\K)$`,
      perl,
      raw`sequence(plain(line-start‹^›) line-break‹\R› not-behind(literal‹a›) atomic(keep‹\K›) last-line-end‹$›)`,
    ],
    [
      raw`^\B$`,
      { syntax: "ecmascript", multiLine: true, caseInsensitive: true },
      raw`sequence(line-start‹^› not-word-boundary‹\B› line-end‹$›)`,
    ],
    [raw`\1(a)`, annexB, raw`sequence(reference‹\1› capture(literal‹a›))`],
    ["🦊+", annexB, "sequence(literal‹\ud83e› repeat(literal‹\udd8a›))"],
    ["*a", { syntax: "posix-extended" }, "sequence(repeat(empty‹›) literal‹a›)"],
  ])("of %s with %o", (pattern, options, expected) => {
    expect(printTree(pattern, parse(pattern, options).tree)).toBe(expected);
  });

  it("has the fields of each part", () => {
    expect(parse(raw`(?<n>\x41é){2,}?(?i-s:k)\k<n>++`, perl).tree).toMatchObject({
      parts: [
        { min: 2, max: null, mode: "lazy", body: { index: 1, name: "n", body: { text: "Aé" } } },
        { flags: "i-s", body: { text: "k", caseless: true, properties: { maxBytes: 3 } } },
        { mode: "possessive", body: { groups: [1], caseless: false } },
      ],
      properties: { minChars: 5, minBytes: 7, maxBytes: null, staticGroups: 1, mayBacktrack: true },
    });
  });

  it("gives a class as it is written, and all that it matches", () => {
    expect(parse("(?i)[a-c--[^ab]]").tree).toMatchObject({
      parts: [
        { flags: "i" },
        {
          ranges: [
            [65, 66],
            [97, 98],
          ],
          items: [
            { type: "range", first: 97, last: 99, span: [5, 8] },
            { type: "operator", operator: "subtract" },
            { type: "class", negated: true, span: [10, 15] },
          ],
        },
      ],
    });
  });

  it("shares the ranges of equal classes", () => {
    const [first, second] = childrenOf(parse(raw`\w\w`).tree) as (SyntaxNode & { type: "class" })[];
    expect(first.ranges.length).toBeGreaterThan(500);
    expect(first.ranges).toBe(second.ranges);
  });

  it("nests its spans, and keeps them in order", () => {
    function checkWithin([start, end]: Span, nodes: (SyntaxNode | ClassItem)[]): void {
      for (const node of nodes) {
        const bounds = [start, ...node.span, end];
        expect(bounds).toEqual([...bounds].sort((a, b) => a - b));
        start = node.span[1];
        if (node.type === "class") checkWithin(node.span, node.items ?? []);
        else if ("properties" in node) checkWithin(node.span, childrenOf(node));
      }
    }
    const nests = fc.property(anyPattern, anyOptions, (pattern, options) => {
      fc.pre(!tokenize(pattern, options).error);
      const { tree } = parse(pattern, options);
      checkWithin([0, pattern.length], [tree]);
      const { staticGroups } = tree.properties;
      expect(staticGroups ?? undefined).toBe(new Regex(pattern, options).staticCaptureCount);
    });
    check(3000, nests);
  });

  it("is built for the deepest pattern, and for a long one", () => {
    const deepest = parse(`${"(a|b".repeat(1000)}${")".repeat(1000)}`, { nestLimit: 1000 });
    expect(deepest.tree.properties.maxBytes).toBe(1000);
    const words = Array.from({ length: 20_000 }, (_, index) => `word${index}`);
    expect(childrenOf(parse(words.join("|")).tree)).toHaveLength(words.length);
  });
});

it("refuses a pattern just past the longest", () => {
  const longest = "a".repeat(500_000);
  expect(tokenize(longest)).toEqual({
    tokens: [{ kind: "literal", span: [0, 500_000], depth: 0 }],
  });
  expect(tokenize(`${longest}a`)).toMatchObject({ tokens: [], error: { kind: "too-big" } });
  expect(thrownBy(() => parse(`${longest}a`))).toMatchObject({ span: [500_000, 500_001] });
});

it("names a wrong argument", () => {
  expect(() => parse(1 as never)).toThrow("pattern must be a string, a RegExp");
  expect(() => tokenize("a", { dotall: true } as never)).toThrow('unknown option "dotall"');
  expect(() => parse("a{2,1}")).toThrow(RegexError);
});
