import fc from "fast-check";
import { RegexError } from "linrex";
import { SearchPool, type Corpus, type SelectOptions, type Source } from "linrex/pool";
import { Query } from "linrex/search";
import { afterAll, describe, expect, it, vi } from "vitest";
import { checkAsync, randomBelow } from "../support/arbitraries.js";
import { caught, collect, fewLines, lineOptions, linePatterns, show } from "./support.js";
import { showFully, utf16, utf8, watchedStream } from "./support.js";

/** Where the pool cuts a large source. */
const PIECE_BYTES = 2 << 20;

const pool = new SearchPool({ size: 2 });
afterAll(() => pool.close());

const selectOptions = fc
  .tuple(lineOptions, fc.constantFrom(undefined, undefined, undefined, 0, 2))
  .map(([given, maxResults]): SelectOptions => {
    const options = { ...given, maxResults };
    delete options.before;
    delete options.after;
    delete options.passthru;
    return options;
  });

/** A selection must tell what the events of a search do. */
async function expectAsSearch(
  corpus: Corpus,
  patterns: string | string[] | Query,
  options?: SelectOptions,
) {
  const [matches, errors] = [new Array<string>(), new Array<string>()];
  const numbers = new Map<number, number[]>();
  for await (const event of pool.search(patterns, corpus, options)) {
    const { sourceId, name } = event;
    if (event.type === "error") errors.push(`${sourceId} ${name} ${event.error.message}`);
    if (event.type !== "match") continue;
    matches.push(`${sourceId} ${name} ${showFully(event)}`);
    numbers.set(sourceId, [...(numbers.get(sourceId) ?? []), event.lineNumber]);
  }
  const selection = await corpus.select(patterns, options);
  expect(selection.count).toBe(matches.length);
  expect(selection.sources.map((it) => [it.sourceId, it.count, [...it.lineNumbers]])).toEqual(
    Array.from(numbers, ([id, lines]) => [id, lines.length, lines]),
  );
  expect(selection.errors.map((it) => `${it.sourceId} ${it.name} ${it.error.message}`)).toEqual(
    errors,
  );
  const third = Math.floor(matches.length / 3);
  for (const [from, to] of [
    [0, Infinity],
    [third, 2 * third + 1],
  ]) {
    const events = await selection.slice(from, to);
    expect(events.map((it) => `${it.sourceId} ${it.name} ${showFully(it)}`)).toEqual(
      matches.slice(from, to),
    );
  }
}

/** Short lines lie across each cut between pieces, or a long one does. */
function largeText(seed: number, units = PIECE_BYTES): string {
  const [next, choices] = [randomBelow(seed), ["ab\n", "x\n", "\n", "é ab\r\n", "x ", "🦊\n"]];
  const few = () => Array.from({ length: 30 }, () => choices[next(choices.length)]).join("");
  let text = few();
  for (const cut of [units, 2 * units]) {
    text = text.padEnd(cut - 40 - next(60), next(4) === 0 ? "-" : `${"-".repeat(9_999)}\n`);
    text += next(4) === 0 ? "-".repeat(40_000) : few();
  }
  return text + few();
}

const linesOf = (text: string) => text.replace(/\r?\n$/, "").split(/\r?\n/);

describe("select", () => {
  it("agrees with the events of a search, for any options", () =>
    checkAsync(
      150,
      fc.asyncProperty(
        linePatterns,
        fc.array(fewLines, { maxLength: 3 }),
        selectOptions,
        async (patterns, contents, options) => {
          const corpus = await pool.load(
            contents.map((content, id) => ({ name: `f${id}`, content })),
          );
          await expectAsSearch(corpus, patterns, options);
          corpus.dispose();
        },
      ),
    ));

  it("does so for large sources of every kind", () =>
    checkAsync(
      4,
      fc.asyncProperty(selectOptions, fc.noShrink(fc.nat()), async (options, seed) => {
        const text = largeText(seed);
        const wide = utf16(`\ufeff${largeText(seed, PIECE_BYTES / 2)}`);
        const contents = [text, "ab", new Blob([text]), wide];
        const corpus = await pool.load(contents.map((content) => ({ name: "", content })));
        await expectAsSearch(corpus, "ab", { ...options, invert: false });
        corpus.dispose();
      }),
    ));

  it.each<[string | Query, SelectOptions?]>([
    ['"[^"]*"(*SKIP)(*FAIL)|b', { syntax: "perl" }],
    ["\\Ga|c\\Kb|a++b", { syntax: "perl" }],
    ["abca", { maxEdits: 1 }],
    ["e", { ignoreDiacritics: true, invert: true }],
    [new Query("a -b OR é"), { maxCount: 300 }],
    [new Query("-c"), { invert: true }],
    [new Query("abc é", { scope: "source" })],
  ])("does so over many short lines, in case %#", async (patterns, options) => {
    const [next, units] = [randomBelow(1), 'aabbc"é \n\n'];
    const content = Array.from({ length: 4000 }, () => units[next(units.length)]).join("");
    await expectAsSearch(await pool.load({ name: "", content }), patterns, options);
  });

  it("does so where a task has many shards, held or not", async () => {
    // Each source counts for 2 KiB, so these make a dozen shards.
    const contents = Array.from({ length: 12_000 }, (_, id) => (id % 97 ? "" : `x\n${id}\nx\n7`));
    const corpus = await pool.load(contents.map((content) => ({ name: "", content })));
    const expected = contents.flatMap((text, id) => (text ? `${id} 2:${id}\n,${id} 4:7` : []));
    // By a clock that stands still, the search is as quick as can be.
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    const selecting = corpus.select("\\d").finally(() => clock.mockRestore());
    corpus.remove([9_700, 11_000]);
    const rows = await (await selecting).slice(0, Infinity);
    expect(rows.map((it) => `${it.sourceId} ${it.lineNumber}:${it.text}`).join()).toBe(
      expected.join(),
    );
    corpus.dispose();
  });

  it("lists the sources that failed, and reports progress", async () => {
    const broken = new ReadableStream<Uint8Array>({ pull: (it) => it.error(new Error("gone")) });
    const contents = [broken, "a\naaaa\na", "b", "\ud800a"];
    const corpus = await pool.load(contents.map((content, id) => ({ name: `f${id}`, content })));
    await expectAsSearch(corpus, "a", { lineLimit: 3 });
    const onProgress = vi.fn();
    const { errors } = await corpus.select("a", { onProgress });
    expect(errors).toEqual([{ sourceId: 0, name: "f0", error: new Error("gone") }]);
    expect(onProgress).toHaveBeenLastCalledWith({ bytesSearched: 13, sourcesSearched: 4 });
  });

  it("is a snapshot, whatever becomes of the corpus and of its own arrays", async () => {
    const corpus = await pool.load({ name: "log", content: "a1\nb\na2" });
    const selecting = corpus.select("a\\d+");
    await corpus.append(0, "3\na4\n");
    const [before, after] = [await selecting, await corpus.select("a\\d+")];
    before.sources[0].lineNumbers.reverse();
    corpus.dispose();
    expect((await before.slice(0, 30)).map(show)).toEqual(["1:‹a1›\n", "3:‹a2›"]);
    expect((await after.slice(1, 30)).map(show)).toEqual(["3:‹a23›\n", "4:‹a4›\n"]);
    await expect(corpus.select("a")).rejects.toThrow("disposed");
  });

  it("refuses what does not fit", async () => {
    const corpus = await pool.load([]);
    expect(await caught(corpus.select("a("))).toBeInstanceOf(RegexError);
    expect(await caught(corpus.select("a\\nb"))).toMatchObject({
      hint: "write `$` for the end of the line",
    });
    await expect(corpus.select("a", { after: 1 } as never)).rejects.toThrow('"after"');
    expect(await caught(corpus.select("a", { signal: AbortSignal.abort("early") }))).toBe("early");
    const selection = await corpus.select("a");
    expect(await selection.slice(5, 35)).toEqual([]);
    await expect(selection.slice(-1, 3)).rejects.toThrow(RangeError);
    await expect(selection.slice(3, 2)).rejects.toThrow("to must be at least from");
    await expect(pool.load("text" as never)).rejects.toThrow("sources must be");
  });
});

describe("lines", () => {
  it("gives any range of a large source, without terminators", () =>
    checkAsync(
      4,
      fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => {
        const isWide = seed % 3 === 0;
        const text = largeText(seed, isWide ? PIECE_BYTES / 2 : PIECE_BYTES);
        const content = isWide ? utf16(`\ufeff${text}`) : text;
        const corpus = await pool.load([
          { name: "", content: "first" },
          { name: "", content },
        ]);
        const [expected, next] = [linesOf(text), randomBelow(seed)];
        for (let from = 1, to; from <= expected.length + 1; from = to) {
          to = from + next(25);
          const same = (line: string, at: number) => line === expected[from - 1 + at];
          expect((await corpus.lines(1, from, to)).map(same)).toEqual(
            expected.slice(from - 1, to - 1).map(() => true),
          );
        }
        corpus.dispose();
      }),
    ));

  it("takes an encoding and a terminator", async () => {
    const corpus = await pool.load({ name: "", content: Uint8Array.of(0xe9, 0, 0x61, 10) });
    const options = { encoding: "latin1", lineTerminator: 0 };
    expect(await corpus.lines(0, 1, Infinity, options)).toEqual(["é", "a\n"]);
  });

  it("names a bad id or number", async () => {
    const corpus = await pool.load({ name: "", content: "" });
    expect(await corpus.lines(0, 1, 9)).toEqual([]);
    await expect(corpus.lines(1, 1, 2)).rejects.toThrow("no source with the id 1");
    await expect(corpus.lines(0, 0, 2)).rejects.toThrow("from must be 1 or more");
  });
});

describe("append", () => {
  const eventsIn = (sources: Corpus | Source[], options = {}) =>
    collect(pool.search("ab|🦊|^é|\\n-+ab", sources, { acrossLines: true, ...options }), showFully);

  it.each(["string", "utf-8", "utf-16"])("joins %s that is cut anywhere", async (form) => {
    const text = "\ufeffé ab\n🦊🦊 a\r\nb\nab\ud83e";
    const whole = form === "string" ? text : form === "utf-8" ? utf8(text) : utf16(text);
    const corpus = await pool.load({ name: "", content: whole.slice(0, 0) });
    for (let end = 1; end <= whole.length; end++) {
      await corpus.append(0, whole.slice(end - 1, end));
      expect(await eventsIn(corpus)).toEqual(
        await eventsIn([{ name: "", content: whole.slice(0, end) }]),
      );
    }
  });

  it("grows a large source between others, and every search sees it as if it were loaded so", () =>
    checkAsync(
      3,
      fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => {
        const [text, next] = [largeText(seed), randomBelow(seed)];
        const whole = seed % 2 === 0 ? text : utf8(text);
        const around = (content: string | Uint8Array) =>
          ["ab", content, "ab"].map((content) => ({ name: "", content }));
        const near = [-30, 10, 30_000].map((by) => PIECE_BYTES + by + next(20));
        const ends = [400_000, ...near, 2 * PIECE_BYTES + 20_000, whole.length];
        const corpus = await pool.load(around(whole.slice(0, ends[0])));
        for (let step = 1; step < ends.length; step++) {
          await corpus.append(1, whole.slice(ends[step - 1], ends[step]));
          const sources = around(whole.slice(0, ends[step]));
          const sameEnd = (events: string[]) => events.map((event) => event.slice(-99));
          expect(sameEnd(await collect(pool.search("ab|🦊", corpus), showFully))).toEqual(
            sameEnd(await collect(pool.search("ab|🦊", sources), showFully)),
          );
          await corpus.lines(1, 1e6, 1e6 + 1);
        }
        expect((await eventsIn(corpus)).join() === (await eventsIn(around(whole))).join()).toBe(
          true,
        );
        expect((await corpus.lines(1, 1, Infinity)).join() === linesOf(text).join()).toBe(true);
        corpus.dispose();
      }),
    ));

  it("grows a large file that can no longer be read, as when it has changed on disk", async () => {
    const text = `\ufeff${largeText(1)}an unfinished line`;
    const file = new File([text.slice(0, -9)], "log");
    const corpus = await pool.load(file);
    file.slice = file.arrayBuffer = () => expect.unreachable();
    await corpus.append(0, text.slice(-9));
    expect((await corpus.lines(0, 1, Infinity)).join() === linesOf(text.slice(1)).join()).toBe(
      true,
    );
    corpus.dispose();
  });

  it.each<[string, (corpus: Corpus) => unknown]>([
    ["no source with the id 0", (corpus) => corpus.remove(0)],
    ["disposed", (corpus) => corpus.dispose()],
  ])("cancels an idle stream, and rejects with %j", async (message, end) => {
    const corpus = await pool.load({ name: "", content: "" });
    const { stream, watch } = watchedStream("a\n", false);
    const appends = [corpus.append(0, stream), corpus.append(0, "b")].map(caught);
    await vi.waitFor(() => expect(watch.pulls).toBeGreaterThan(1), 60_000);
    end(corpus);
    for (const error of await Promise.all(appends)) expect(String(error)).toContain(message);
    expect(watch.isCancelled).toBe(true);
  });

  it("completes a pair at the end of a large string", async () => {
    const corpus = await pool.load({ name: "", content: `${"\n".repeat(400_000)}\ud83e` });
    await corpus.append(0, "\udd8a");
    expect(await corpus.lines(0, 400_001, 400_003)).toEqual(["🦊"]);
  });

  it("keeps the order of the calls, and copies bytes at once", async () => {
    const corpus = await pool.load({ name: "", content: "a" });
    const buffer = utf8("c");
    const appends = [new Blob(["b"]), buffer, "d"].map((content) => corpus.append(0, content));
    buffer[0] = 0x21;
    await Promise.all(appends);
    expect(await corpus.lines(0, 1, 2)).toEqual(["abcd"]);
  });

  it("follows live streams, of which none holds up another", async () => {
    const corpus = await pool.load(["idle", "busy"].map((name) => ({ name, content: "" })));
    const [controller, { stream, watch }] = [new AbortController(), watchedStream("a\n", false)];
    const following = caught(corpus.append(0, stream, { signal: controller.signal }));
    await corpus.append(1, new Blob(["a\na\n"]).stream());
    await vi.waitFor(async () => expect((await corpus.select("a")).count).toBe(3), 60_000);
    controller.abort("enough");
    expect([await following, watch.isCancelled]).toEqual(["enough", true]);
  });

  it("refuses a source that is gone, and a string for UTF-16", async () => {
    const corpus = await pool.load(
      [utf16("\ufeffa"), "b"].map((content) => ({ name: "", content })),
    );
    await expect(corpus.append(0, "b")).rejects.toThrow("utf-16le");
    await expect(corpus.append(0, 7 as never)).rejects.toThrow("content must be");
    await corpus.append(1, "c");
    corpus.remove(1);
    await expect(corpus.append(1, "d")).rejects.toThrow(RangeError);
    expect(await collect(pool.search(".", corpus))).toEqual(["1:‹a›", "end 1/1"]);
  });
});
