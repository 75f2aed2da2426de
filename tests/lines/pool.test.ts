import fc from "fast-check";
import { RegexError } from "linrex";
import { SearchPool, type PoolEvent, type Source } from "linrex/pool";
import { Query, Searcher } from "linrex/search";
import { afterAll, describe, expect, it } from "vitest";
import { checkAsync, randomBelow } from "../support/arbitraries.js";
import { caught, chunked, collect, fewLines, lineOptions, linePatterns, show } from "./support.js";
import { showFully, sleep, streamOf, utf16, utf8, watchedStream } from "./support.js";

/** Where the pool cuts a large source. */
const PIECE_BYTES = 2 << 20;

const pool = new SearchPool({ size: 2 });
afterAll(() => pool.close());

const named = (event: PoolEvent) => `${event.sourceId} ${event.name} ${show(event)}`;
const source = (name: string, content: string): Source => ({ name, content });

describe("gives the events of one Searcher", () => {
  it("for a stream that arrives in any pieces", () =>
    checkAsync(
      700,
      fc.asyncProperty(linePatterns, fewLines, lineOptions, fc.nat(), async (...values) => {
        const [patterns, bytes, options, seed] = values;
        const sources = [{ name: "", content: streamOf(chunked(bytes, seed)) }];
        expect(await collect(pool.search(patterns, sources, options), showFully)).toEqual(
          await collect(new Searcher(patterns, options).search(bytes), showFully),
        );
      }),
    ));

  /** Short random lines lie across each cut, or one line is longer than a whole piece. */
  function largeText(seed: number, bytesPerUnit: number): string {
    const [next, units] = [randomBelow(seed), PIECE_BYTES / bytesPerUnit];
    const choices = ["ab\n", "x\n", "x\n", "\n", "x\r\n", "x ", "x\n", "x\n"];
    const few = () => Array.from({ length: 30 }, () => choices[next(choices.length)]).join("");
    let text = few();
    for (const cut of [units, 2 * units]) {
      const line = next(5) === 0 ? "-" : `${"-".repeat(9_999)}\n`;
      text = text.padEnd(cut - next(40), line) + (next(5) === 0 ? "" : few());
    }
    return `${text.padEnd(2 * units + 40_000, "-")}${next(2) ? "é\0" : ""}${few()}`;
  }

  it("for a large source of every kind, searched or loaded", () =>
    checkAsync(
      24,
      fc.asyncProperty(lineOptions, fc.noShrink(fc.nat()), async (given, seed) => {
        const isUtf16 = seed % 3 === 0;
        const options = { ...given, acrossLines: seed % 7 === 0 };
        const text = largeText(seed, isUtf16 ? 2 : 1);
        const bytes = isUtf16 ? utf16(`\ufeff${text}`, seed % 2 === 0) : utf8(text);
        const sources = [text, bytes, new Blob([bytes])].map((content) => ({ name: "", content }));
        const events = await collect(new Searcher("ab", options).search(bytes), showFully);
        const corpus = await pool.load(sources);
        for (const subject of [sources, corpus]) {
          const actual = await collect(pool.search("ab", subject, options), showFully);
          const differs = actual.findIndex((event, at) => event !== events[at % events.length]);
          expect([differs, actual.length]).toEqual([-1, 3 * events.length]);
        }
        corpus.dispose();
      }),
    ));

  it("for short lines that end in NUL and together pass lineLimit", async () => {
    const content = new ReadableStream<Uint8Array>({
      start(controller) {
        for (const chunk of ["\nb\0b\0b\0", "b\n", "a\n"]) controller.enqueue(utf8(chunk));
        controller.close();
      },
    });
    const events = pool.search("a", [{ name: "", content }], { binary: "convert", lineLimit: 3 });
    expect(await collect(events)).toEqual(["binary@2", "6:‹a›\n", "end 1/11"]);
  });

  it("for an encoding that cannot be cut", async () => {
    const kanji = [0x1b, 0x24, 0x42, 0x4b, 0x5c, 0x1b, 0x28, 0x42, 10];
    const content = new Blob([`${"-".repeat(1023)}\n`.repeat(5000), Uint8Array.from(kanji)]);
    const corpus = await pool.load([{ name: "", content }]);
    expect(await collect(pool.search("本", corpus, { encoding: "iso-2022-jp" }))).toEqual([
      ...["5001:‹本›\n", "end 1/5120004"],
    ]);
  });
});

describe("many sources", () => {
  it("come back in their order, with their names", async () => {
    const sizes = Array.from({ length: 3000 }, (_, index) => (index % 500 === 0 ? 3e6 : index % 7));
    async function* sources() {
      for (const [index, size] of sizes.entries())
        yield await Promise.resolve(new File([`${"-".repeat(size)}\n${index}`], `f${index}`));
    }
    const events = await collect(pool.search("\\d+", sources()), named);
    expect(events).toEqual(
      sizes.flatMap((size, id) => [
        `${id} f${id} 2:‹${id}›`,
        `${id} f${id} end 1/${size + 1 + String(id).length}`,
      ]),
    );
  });

  it("go on after one that cannot be read or has too long a line", async () => {
    const broken = new ReadableStream<Uint8Array>({
      start: (controller) => controller.enqueue(utf8("a\n")),
      pull: (controller) => controller.error(new Error("unplugged")),
    });
    const sources = [{ name: "x", content: broken }, source("y", "a\naaaa"), source("z", "")];
    expect(await collect(pool.search("a", sources, { lineLimit: 3 }), named)).toEqual([
      ...["0 x 1:‹a›\n", "0 x Error: unplugged", "1 y 1:‹a›\n"],
      "1 y LimitError: line 2 has more than 3 bytes, which is the lineLimit",
      "2 z end 0/0",
    ]);
  });

  it("stop at maxResults, and report progress", async () => {
    const progress: unknown[] = [];
    const sources = ["a\na\n", "a\nb\na\n", "a\n"].map((text, id) => source(`f${id}`, text));
    const options = { maxResults: 3, after: 1, onProgress: (now: unknown) => progress.push(now) };
    expect(await collect(pool.search("a", sources, options))).toEqual([
      ...["1:‹a›\n", "2:‹a›\n", "end 2/4", "1:‹a›\n", "2-b\n", "end 1/4"],
    ]);
    expect(progress.at(-1)).toEqual({ bytesSearched: 8, sourcesSearched: 2 });
  });

  it("move on from an idle stream that has given enough", async () => {
    const { stream, watch } = watchedStream("a\n", false);
    const sources = [{ name: "", content: stream }, source("", "a")];
    expect(await collect(pool.search("a", sources, { maxCount: 1 }))).toEqual([
      ...["1:‹a›\n", "end 1/2", "1:‹a›", "end 1/1"],
    ]);
    expect(watch.isCancelled).toBe(true);
  });
});

it("reads only a few tasks ahead, and cancels a stream that is left", async () => {
  const { stream, watch } = watchedStream(`${"a".padEnd(2 ** 16 - 1)}\n`, true);
  for await (const event of pool.search("a", [{ name: "", content: stream }])) {
    expect(event.type).toBe("match");
    await sleep(300);
    expect(await pool.regex("b").isMatch("b")).toBe(true);
    break;
  }
  expect(watch.pulls * 2 ** 16).toBeLessThan(8 * PIECE_BYTES);
  expect(watch.isCancelled).toBe(true);
});

it.each([0, 1])("cancels every stream of an array that is left after %i events", async (count) => {
  const watched = [0, 1, 2].map(() => watchedStream("a\n", false));
  const sources = watched.map(({ stream }) => ({ name: "", content: stream }));
  const events = pool.search("a", sources);
  if (count > 0) await events.next();
  await events.return?.();
  await sleep(0);
  expect(watched.map(({ watch }) => watch.isCancelled)).toEqual([true, true, true]);
});

it("leaves the caller's buffers alone", async () => {
  const bytes = utf8("a\nb\n");
  await collect(pool.search("a", [{ name: "", content: bytes }]));
  await pool.load([{ name: "", content: bytes }]);
  await pool.regex("a").replaceAll(bytes, bytes);
  expect(bytes).toEqual(utf8("a\nb\n"));
});

it("takes a RegExp, and options that are inherited", async () => {
  const options = Object.create({ invert: true }) as object;
  expect((await collect(pool.search(/A/i, [source("", "a\nb")], options)))[0]).toBe("2:b");
});

it("rejects with what an async onProgress rejects with", async () => {
  const sources = [{ name: "", content: watchedStream("b\n", false).stream }];
  const onProgress = (): unknown => Promise.reject(new Error("no bar"));
  expect(await collect(pool.search("a", sources, { onProgress }))).toEqual(["Error: no bar"]);
});

it("rejects a bad pattern or argument, even with nothing to search", async () => {
  for (const sources of [[], [source("", "a")], await pool.load([])]) {
    const error = await caught(pool.search("a(", sources).next());
    expect(error).toBeInstanceOf(RegexError);
    expect(error).toMatchObject({ kind: "syntax", span: [1, 2] });
  }
  await expect(pool.search("a", [], { limit: 1 } as never).next()).rejects.toThrow('"limit"');
  await expect(pool.search("a", "text" as never).next()).rejects.toThrow("sources must be");
  await expect(pool.search("a", [new Blob([]) as File]).next()).rejects.toThrow("name must be");
  await expect(pool.load([{ name: "" } as never])).rejects.toThrow("content must be");
  const encoded = { name: "", content: utf8("a"), encoding: "latin1" };
  await expect(pool.search("a", [encoded]).next()).rejects.toThrow("no encoding of its own");
  expect(() => new SearchPool({ size: 0 })).toThrow(RangeError);
});

it("tags its objects, so that Vue puts them behind no proxy", async () => {
  const objects = [pool, await pool.load([]), pool.regex("a"), new Query("a")];
  expect(objects.map((it) => Object.prototype.toString.call(it))).toEqual(
    ["SearchPool", "Corpus", "AsyncRegex", "Query"].map((tag) => `[object ${tag}]`),
  );
});

describe("a corpus", () => {
  it("gains and loses sources by id", async () => {
    const corpus = await pool.load([source("a", "x\ud800"), source("b", "x")]);
    expect(await corpus.add([source("c", "x"), source("d", "y")])).toEqual([2, 3]);
    expect([corpus.remove(1), corpus.remove([1]), corpus.remove([3])]).toEqual([true, false, true]);
    expect(await corpus.add(source("e", ""))).toBe(4);
    expect(await collect(pool.search("x", corpus), named)).toEqual([
      ...["0 a 1:‹x›\ud800", "0 a end 1/4", "2 c 1:‹x›", "2 c end 1/1", "4 e end 0/0"],
    ]);
  });

  it("takes many small files, among other sources", async () => {
    const texts = Array.from({ length: 600 }, (_, id) => "é".repeat(id % 7) + String(id));
    const corpus = await pool.load(
      texts.map((text, id) => (id % 100 === 0 ? source("", text) : new File([text], ""))),
    );
    const rows = await (await corpus.select("")).slice(0, Infinity);
    expect(rows.map(({ sourceId, text }) => [sourceId, text])).toEqual([...texts.entries()]);
  });

  it.runIf(typeof DataTransfer === "function")("takes a FileList at the call", async () => {
    const dropped = new DataTransfer();
    for (const name of ["a", "b"]) dropped.items.add(new File(["x"], name));
    const loading = pool.load(dropped.files);
    // As when a page resets its input, so that the same files can be chosen again.
    dropped.items.clear();
    expect((await (await loading).select("x")).count).toBe(2);
  });

  it("stays as it was for a search that is under way", async () => {
    const large = "x\n".padEnd(PIECE_BYTES, "-");
    const corpus = await pool.load(Array.from({ length: 8 }, () => source("", large)));
    const events = pool.search("x", corpus);
    await events.next();
    corpus.dispose();
    expect(await collect(events)).toHaveLength(15);
    await expect(pool.search("x", corpus).next()).rejects.toThrow("disposed");
  });

  it("is searched as it was at the call", async () => {
    const corpus = await pool.load([source("a", "x")]);
    const events = pool.search("x", corpus);
    corpus.remove(0);
    await corpus.add(source("b", "x"));
    expect(await collect(events, named)).toEqual(["0 a 1:‹x›", "0 a end 1/1"]);
  });

  it("reports an unreadable source in every search, and gains nothing from a failed addition", async () => {
    const content = new ReadableStream<Uint8Array>({ pull: (it) => it.error(new Error("gone")) });
    const corpus = await pool.load([{ name: "a", content }]);
    await expect(corpus.add([source("b", "x"), null as never])).rejects.toThrow(TypeError);
    expect(await collect(pool.search("x", corpus), named)).toEqual(["0 a Error: gone"]);
    await expect(new SearchPool().search("x", corpus).next()).rejects.toThrow("another pool");
  });
});
