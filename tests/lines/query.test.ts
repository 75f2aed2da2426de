import fc from "fast-check";
import { Regex, RegexSet, type Options } from "linrex";
import { SearchPool } from "linrex/pool";
import { Query, Searcher, type QueryOptions } from "linrex/search";
import { afterAll, describe, expect, it } from "vitest";
import { check, checkAsync, randomBelow } from "../support/arbitraries.js";
import { chunked, collect, fewLines, lineOptions, linePatterns, lineTestOf } from "./support.js";
import { naive, show, showFully, utf8, type LineTest } from "./support.js";

const pool = new SearchPool({ size: 2 });
afterAll(() => pool.close());

type Lists = Record<"all" | "any" | "none", string[]>;

/** What the lists mean, a line at a time. */
function testOf({ all, any, none }: Lists, options: Options): LineTest {
  const required = [...all.map((pattern) => [pattern]), ...(any.length > 0 ? [any] : [])];
  const tests = required.map((patterns) => lineTestOf(patterns, options));
  const unwanted = lineTestOf(none, options);
  return (line) => {
    const found = tests.map((test) => test(line));
    if (found.includes(undefined) || unwanted(line)) return undefined;
    let last = -1;
    return found
      .flatMap((spans) => spans ?? [])
      .sort((a, b) => a[0] - b[0])
      .filter(([start, end]) => start >= last && end > last && (last = end) >= 0);
  };
}

function found(query: Query, input: string, options = {}): string[] {
  return Array.from(new Searcher(query, options).search(input), show).slice(0, -1);
}

describe("beside a test of each line", () => {
  const list = fc.oneof(
    fc.constant<string[]>([]),
    linePatterns,
    fc.subarray(["a", "b", "c", "1", "é"], { maxLength: 2 }),
  );
  const lists = fc.record({ all: list, any: list, none: list });

  it("agrees on a few lines, wherever the chunks are cut", () =>
    checkAsync(
      700,
      fc.asyncProperty(
        lists,
        fewLines,
        lineOptions,
        fc.nat(),
        async (lists, bytes, options, seed) => {
          fc.pre(bytes[0] !== 0xff);
          const searcher = new Searcher(new Query(lists), options);
          const expected = naive((ofPattern) => testOf(lists, ofPattern), bytes, options);
          expect(await collect(searcher.search(bytes), showFully)).toEqual(expected);
          expect(await collect(searcher.stream(chunked(bytes, seed)), showFully)).toEqual(expected);
        },
      ),
    ));

  it("agrees on one typed term, which is searched as a pattern is", () =>
    checkAsync(
      150,
      fc.asyncProperty(linePatterns, fewLines, lineOptions, async ([pattern], bytes, options) => {
        fc.pre(bytes[0] !== 0xff);
        const query = new Query(`/(?:${pattern})/`, { smartCase: false, ignoreDiacritics: false });
        expect(await collect(new Searcher(query, options).search(bytes), showFully)).toEqual(
          naive([pattern], bytes, options),
        );
      }),
    ));

  it("agrees on many blocks, in the pool too", async () => {
    const next = randomBelow(1);
    const word = () => ["get", "get", "put", "é", "slow", "-".repeat(150)][next(6)];
    const line = () => `${next(30) === 0 ? "fail " : ""}${word()} ${word()} ${word()}\n`;
    const content = utf8(Array.from({ length: 26_000 }, line).join(""));
    const lists = { all: ["get", "fail"], any: ["é", "put"], none: ["slow"] };
    const [query, options] = [new Query(lists), { before: 1 }];
    const expected = naive((ofPattern) => testOf(lists, ofPattern), content, options);
    const corpus = await pool.load([{ name: "", content }]);
    for (const events of [
      new Searcher(query, options).search(content),
      pool.search(query, corpus, options),
    ])
      expect(await collect(events, showFully)).toEqual(expected);
    const selection = await corpus.select(query);
    const selected = expected.filter((event) => /^\d+:/.test(event));
    expect((await selection.slice(0, selection.count)).map(showFully)).toEqual(selected);
  });

  it("agrees in isMatch, filter and spans", () => {
    const items = fc.array(
      fc.string({ unit: fc.constantFrom("a", "b", "c", "é", "\ud83e", " ", "\n"), maxLength: 5 }),
    );
    check(
      300,
      fc.property(lists, items, (lists, items) => {
        const [query, test] = [
          new Query(lists),
          (it: string) => new Searcher(query).search(it || "\n").next().value as { type: string },
        ];
        const expected = items.flatMap((item, index) => (test(item).type === "match" ? index : []));
        expect([...query.filter(items)]).toEqual(expected);
        expect(items.flatMap((item, index) => (query.isMatch(item) ? index : []))).toEqual(
          expected,
        );
      }),
    );
    const query = new Query("b a -x");
    expect([...query.spans("\ufeff🦊ab\nabx\nba")]).toEqual([3, 4, 4, 5, 10, 11, 11, 12]);
    expect([...query.spans(utf8("é ab"))]).toEqual([3, 4, 4, 5]);
  });
});

describe("the typed form", () => {
  const LINES = [
    ...[
      "retry with backoff",
      "Retry later",
      "rate \t limit",
      "limit rate",
      "GET /healthz",
      "cat",
      "dog food",
    ],
    ...["foo(bar)", "/api/users", "a - b", "git --force", "ORDER", "baaack", "café", "receive"],
  ];
  const selected = (typed: string, options?: QueryOptions) =>
    Array.from(new Query(typed, options).filter(LINES), (index) => LINES[index]);

  it.each([
    ["backoff retry", ["retry with backoff"]],
    ["retry", ["retry with backoff", "Retry later"]],
    ["Retry LATER OR Retry later", ["Retry later"]],
    ['"rate limit"', ["rate \t limit"]],
    ["“rate limit” OR„dog food“", ["rate \t limit", "dog food"]],
    ['"cat”', []],
    ["/ba+ck(off)?/", ["retry with backoff", "baaack"]],
    ["/limit ra/", ["limit rate"]],
    ["/i[/]u/", ["/api/users"]],
    ["retry -later", ["retry with backoff"]],
    ['limit -"rate limit"', ["limit rate"]],
    ["cat OR dog food", ["cat", "dog food"]],
    ["(cat OR dog) food", ["dog food"]],
    ["(foo(bar) OR cat)", ["cat", "foo(bar)"]],
    ["retry -(later OR soon)", ["retry with backoff"]],
    ["cafe", ["café"]],
    ["recieve~", ["receive"]],
    ['"dog fod"~', ["dog food"]],
    ["a - b", ["a - b"]],
    ["--force", ["git --force"]],
    ["OR", ["ORDER"]],
    ['"rate lim', ["rate \t limit"]],
    ["(cat OR do", ["cat", "dog food"]],
    ["cat OR", ["cat"]],
    ["cat -", ["cat"]],
    ["foo(", ["foo(bar)"]],
    ["bar)", ["foo(bar)"]],
    ["/api/users", ["/api/users"]],
    ["/health", ["GET /healthz"]],
    ["/ba+ck", ["retry with backoff", "baaack"]],
    ["/ba+ck(", []],
    ...["", "  ", '"', "(", "-"].map((typed) => [typed, LINES] as [string, string[]]),
  ])("%j", (typed, lines) => expect(selected(typed)).toEqual(lines));

  it("follows the options", () => {
    expect(selected("retry", { caseInsensitive: false })).toEqual(["retry with backoff"]);
    expect(selected("RETRY LATER", { caseInsensitive: true })).toEqual(["Retry later"]);
    expect(selected("cafe", { ignoreDiacritics: false })).toEqual([]);
    expect(selected("/(a)\\1/", { syntax: "perl" })).toEqual(["baaack"]);
    expect(selected("/api/", { literal: true })).toEqual(["/api/users"]);
    expect(selected("ca OR dog", { wholeWord: true })).toEqual(["dog food"]);
    expect(selected("foo( /\\(o\\)\\{2\\}/", { syntax: "posix-basic" })).toEqual(["foo(bar)"]);
  });

  it("is an error only in a closed regex, with its span in the query", () => {
    expect(() => new Query("é /a(b/ c")).toThrow(
      expect.objectContaining({ name: "RegexError", code: "unclosed-group", span: [4, 5] }),
    );
    const unit = fc.constantFrom(...Array.from('ab é/"()[\\-~+\0\n'), "OR", "\ud83e", "\u0301");
    check(
      1500,
      fc.property(fc.string({ unit, maxLength: 10, size: "max" }), (typed) => {
        fc.pre(typed.split("/").length < 3);
        expect(new Query(typed).isMatch(typed)).toBeTypeOf("boolean");
      }),
    );
    expect(new Query("(".repeat(10_000)).isMatch("a")).toBe(false);
  });
});

describe("a query", () => {
  it("has the spans and matches of its wanted terms", () => {
    const query = new Query({
      all: [/(?<n>\d+)/, "x"],
      any: [new RegexSet(["q", "(y)"])],
      none: ["z"],
    });
    expect(found(query, "y x 12\nx 1 y z\n")).toEqual(["1:‹y› ‹x› ‹12›\n"]);
    const searcher = new Searcher(query);
    for (const [event] of [searcher.search("y x 12"), searcher.search("y x 12")])
      expect(event).toMatchObject({
        matches: [
          { patternIndex: 3, 1: "y" },
          { patternIndex: 1 },
          { patternIndex: 0, groups: { n: "12" } },
        ],
      });
  });

  it("can ask about the whole source", async () => {
    const query = new Query("a b -x", { scope: "source" });
    const filler = `${"-".repeat(999)}\n`.repeat(2500);
    const texts = [`a\n${filler}b\n`, `a\n${filler}b\nx`, `a\n${filler}`];
    const lines = (events: string[]) => events.filter((event) => !event.startsWith("end"));
    for (const [index, text] of texts.entries()) {
      const expected = index === 0 ? ["1:‹a›\n", "2502:‹b›\n"] : [];
      expect(query.isMatch(text)).toBe(index === 0);
      expect(
        lines(await collect(new Searcher(query).stream(chunked(utf8(text), 1, 99_999)))),
      ).toEqual(expected);
      for (const content of [text, utf8(text), new Blob([text])])
        expect(lines(await collect(pool.search(query, [{ name: "", content }])))).toEqual(expected);
      const selection = await (await pool.load([{ name: "", content: text }])).select(query);
      expect((await selection.slice(0, 9)).map(show)).toEqual(expected);
    }
    expect([...query.filter(["a\nb", "a", "ba", "a b\nx"])]).toEqual([0, 2]);
    expect(new Query("a b").isMatch("a\nb")).toBe(false);
    expect(found(new Query("-x", { scope: "source" }), "a\n")).toEqual(["1:a\n"]);
  });

  it("fails at the first line that a term cannot decide", async () => {
    const options = { syntax: "perl", backtrackLimit: 1000 } as const;
    const query = new Query({ all: ["c"], none: ["^(a+)+\\1b"] }, options);
    const events = new Searcher(query).search(
      `c\n${"a".repeat(40)} b\nc\n${"a".repeat(40)}cb\nc\n`,
    );
    expect(await collect(events)).toEqual([
      "1:‹c›\n",
      "3:‹c›\n",
      expect.stringContaining("at line 4"),
    ]);
  });

  it("takes the options of a search, unless they contradict its own", () => {
    expect(
      found(new Query({ all: ["a$"] }), "A\r\n", { caseInsensitive: true, crlf: true }),
    ).toEqual(["1:‹A›\r\n"]);
    expect(() => new Searcher(new Query("a", { crlf: true }), { crlf: false })).toThrow(
      "crlf: false contradicts",
    );
  });

  it.each([
    [() => new Query(/a/ as never), "query must be a string or { all, any, none }"],
    [() => new Query({ not: [] } as never), '"not"'],
    [() => new Query({ all: "a" } as never), "all must be an array"],
    [() => new Query({ any: [1] } as never), "an item of any"],
    [() => new Query({ none: [new Regex("a", { crlf: true })] }), "crlf"],
    [() => new Query("a", { scope: "file" } as never), "scope"],
    [() => new Searcher(new Query("a"), { acrossLines: true }), "acrossLines"],
    [() => new Query({ all: ["a"] }, { bytes: true }).isMatch("a"), "must be bytes"],
    [() => new RegexSet(new Query("a") as never), "must be a string"],
  ])("refuses misuse: %#", (misuse, message) => {
    expect(misuse).toThrow(TypeError);
    expect(misuse).toThrow(message);
  });

  it.each(["/a\\nb/", { any: ["a\\nb"] }])("does not advise acrossLines for %j", (query) => {
    const hint = "write `$` for the end of the line";
    expect(() => new Query(query)).toThrow(expect.objectContaining({ hint }));
    expect(() => new Query(query)).toThrow(`^\n${hint}`);
    expect(() => new Searcher("a\\nb")).toThrow(`set \`acrossLines\`, or ${hint}`);
  });

  it("names the pattern that is at fault", () => {
    expect(() => new Query({ all: ["a"], none: ["b", "c("] })).toThrow(
      expect.objectContaining({ patternIndex: 2, span: [1, 2] }),
    );
  });
});
