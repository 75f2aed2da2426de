/** The `matches` of line events, and what the `end` event says of the encoding. */

import fc from "fast-check";
import { RegexSet, type Captures } from "linrex";
import { SearchPool } from "linrex/pool";
import { Searcher, type SearcherOptions, type SearchEvent } from "linrex/search";
import { afterAll, describe, expect, it } from "vitest";
import { check, checkAsync } from "../support/arbitraries.js";
import { chunked, linePatterns, utf16, utf8 } from "./support.js";

const pool = new SearchPool({ size: 1 });
afterAll(() => pool.close());

async function all<Item>(items: Iterable<Item> | AsyncIterable<Item>): Promise<Item[]> {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

function describeMatch(match: Captures<string>): unknown[] {
  return [match.patternIndex, ...Array.from(match, (value, group) => [value, match.span(group)])];
}

function matchesIn(events: readonly { type: string }[]): unknown[] {
  return (events as SearchEvent[]).flatMap((event) =>
    "matches" in event ? [event.matches.map(describeMatch)] : [],
  );
}

function first(
  patterns: string | string[] | RegExp,
  input: string | Uint8Array,
  options?: SearcherOptions,
) {
  const [event] = new Searcher(patterns, options).search(input);
  if (!("matches" in event)) throw new Error(`no line, but ${event.type}`);
  return event;
}

describe("matches", () => {
  const text = fc
    .array(
      fc.constantFrom(
        "a",
        "a",
        "b",
        "c",
        "1",
        " ",
        "\n",
        "é",
        "🦊",
        "ab".repeat(20),
        "я".repeat(40),
      ),
      { maxLength: 40, size: "max" },
    )
    .map((pieces) => pieces.join(""));
  const patterns = fc.oneof(
    linePatterns,
    fc.constantFrom([/(?<=(\w{2}))(a)|(b)/u], [/a(?=(.*))/u, /(é+)(🦊)?/u]),
  );

  it("are the captures of each line alone, whenever they are first read", () =>
    checkAsync(
      300,
      fc.asyncProperty(
        patterns,
        text,
        fc.boolean(),
        fc.nat(),
        async (patterns, text, invert, seed) => {
          const [set, options] = [new RegexSet(patterns), { invert, passthru: true }];
          const lines = text
            .split("\n")
            .filter((line, at, { length }) => line !== "" || at < length - 1);
          const expected = lines.map((line) => Array.from(set.capturesAll(line), describeMatch));
          const searcher = new Searcher(patterns, options);
          // The first search finds groups only when asked, and later ones along with the matches.
          expect(matchesIn([...searcher.search(text)].reverse())).toEqual([...expected].reverse());
          expect(matchesIn(await all(searcher.stream(chunked(utf8(text), seed))))).toEqual(
            expected,
          );
          const pooled = pool.search(patterns, [{ name: "", content: text }], options);
          expect(matchesIn(await all(pooled))).toEqual(expected);
        },
      ),
    ));

  it("have names, and fill in templates", () => {
    const [match] = first(["x", "(?<key>\\w+)=(?<value>\\d+)?"], "é a=\n").matches;
    expect(match).toMatchObject({
      start: 2,
      end: 4,
      patternIndex: 1,
      groups: { key: "a", value: undefined },
    });
    expect(match.expand("${key:upper}!")).toBe("A!");
  });

  it("survive cloning, spreading and JSON, before and after they are in demand", () => {
    const searcher = new Searcher("(?<key>\\w)=(\\d)");
    for (const length of [0, 0, 5000]) {
      const [event] = searcher.search(`a=1${" ".repeat(length)}`);
      const shown = { matches: [{ value: "a=1", start: 0, groups: { key: "a" } }] };
      for (const copy of [structuredClone(event), { ...event }, JSON.parse(JSON.stringify(event))])
        expect(copy).toMatchObject(shown);
    }
  });

  it("count indices in the decoded text", () => {
    const [match] = first("(b)", Uint8Array.of(0xf0, 0x9f, 0xff, 0x62)).matches;
    expect(match.span(1)).toEqual([2, 3]);
    expect(first("é(.)", utf16("\ufeff🦊é🦊")).matches[0].span(1)).toEqual([3, 5]);
    expect(first("(?-u)(\\xA9)", utf8("aé"), { bytes: true }).matches[0][1]).toBe("é");
  });

  it("count as in each line decoded alone, whatever bytes lie around it", () => {
    const pieces = [
      ...["x", "\n", "é", "🦊", "-".repeat(40), "語".repeat(90)].map(utf8),
      [0xa9],
      [0xe8, 0xaa],
    ];
    const input = fc.array(fc.constantFrom<ArrayLike<number>>(...pieces), {
      maxLength: 150,
      size: "max",
    });
    const decoder = new TextDecoder();
    check(
      100,
      fc.property(input, (parts) => {
        const bytes = Uint8Array.from(parts.flatMap((part) => Array.from(part)));
        for (const event of new Searcher("(x)", { passthru: true }).search(bytes)) {
          if (!("matches" in event)) continue;
          const text = decoder.decode(event.bytes);
          const spans = Array.from(text.matchAll(/x/g), ({ index }) => [index, index + 1]);
          const groups = event.matches.map((match) => match.span(1));
          expect([event.text, event.spans, groups]).toEqual([text, spans, spans]);
        }
      }),
    );
  });

  it("do not depend on the bytes of the line before", () => {
    const texts = [];
    for (const event of new Searcher("é(.)").search(utf8("éa\néb\n"))) {
      if (event.type !== "match") continue;
      texts.push(event.text, event.matches[0][1]);
      event.bytes.fill(0x2a);
    }
    expect(texts).toEqual(["éa\n", "a", "éb\n", "b"]);
  });

  it("keep apart two sources whose ends would make a character", async () => {
    const contents = [Uint8Array.of(0x61, 0xc3), Uint8Array.of(0xa9, 0x61)];
    const corpus = await pool.load(contents.map((content) => ({ name: "", content })));
    expect(
      matchesIn(await all(pool.search("^.?(a).?$", corpus, { bytes: true, unicode: false }))),
    ).toEqual([
      [[0, ["a\ufffd", [0, 2]], ["a", [0, 1]]]],
      [[0, ["\ufffda", [0, 2]], ["a", [1, 2]]]],
    ]);
  });

  it("cross lines, without a group that lies outside the event", () => {
    const [match] = first(/(?<=(a)\n)(b\n)(c)/m, "a\nb\nc\n", { acrossLines: true }).matches;
    expect([...match]).toEqual(["b\nc", undefined, "b\n", "c"]);
  });

  it("are not found unless they are read, where that would take quadratic time", async () => {
    const [pattern, content] = [/(?=(.*))a/, "a".repeat(200_000)];
    const searcher = new Searcher(pattern);
    expect(matchesIn([...searcher.search("a")])).toHaveLength(1);
    for (const events of [searcher.search(content), pool.search(pattern, [{ name: "", content }])])
      expect((await all<object>(events)).at(-1)).toMatchObject({ matchedLines: 1 });
  });

  it("say how many edits they took", () => {
    expect(first("receive", "recieve", { maxEdits: 1 }).matches).toMatchObject([
      { edits: 1, patternIndex: 0 },
    ]);
  });

  it("obey resultLimit", () => {
    expect(() => first("(a)", "aaa", { resultLimit: 2 }).matches).toThrow(
      expect.objectContaining({ kind: "too-many-results" }),
    );
  });

  it("come with the lines of a selection", async () => {
    const corpus = await pool.load([{ name: "", content: "a=1\nb\nc=3\n" }]);
    const [row] = await (await corpus.select(["x", "(?<key>\\w)="])).slice(1, 2);
    expect(row.matches).toMatchObject([{ patternIndex: 1, groups: { key: "c" } }]);
  });
});

describe("the end event", () => {
  const long = "a\n".repeat(1 << 20);

  it.each([
    ["a string", "a", {}, "utf-8", false],
    ["a string with a BOM", "\ufeffa", { encoding: "sjis" }, "utf-8", true],
    ["no bytes", utf8(""), { encoding: "latin1" }, "windows-1252", false],
    ["UTF-8 with a BOM", utf8("\ufeffa"), { encoding: "sjis" }, "utf-8", true],
    ["UTF-16", utf16("\ufeffa", false), { maxCount: 0 }, "utf-16be", true],
    ["UTF-16 with no BOM", utf16("a"), { encoding: "utf-16" }, "utf-16le", false],
    ["many pieces", utf16(`\ufeff${long}`), { invert: true }, "utf-16le", true],
  ])("names the encoding of %s", async (_, content, options, encoding, hasBom) => {
    const searcher = new Searcher("a", options);
    const source = { name: "", content };
    const searches = [
      searcher.search(content),
      pool.search("a", [source], options),
      pool.search("a", await pool.load([source]), options),
    ];
    if (typeof content !== "string") {
      const stream = () => chunked(content, 1, 1 + (content.length >> 3));
      const sources = [{ name: "", content: stream() }, new File([content], "")];
      searches.push(
        searcher.stream(stream()) as never,
        ...sources.map((it) => pool.search("a", [it], options)),
      );
    }
    for (const events of searches)
      expect((await all<object>(events)).at(-1)).toMatchObject({ type: "end", encoding, hasBom });
  });
});
