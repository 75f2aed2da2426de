/** Results are those of the bytes as they were, whatever the caller does with its buffer later. */

import { SearchPool } from "linrex/pool";
import { Searcher } from "linrex/search";
import { afterAll, expect, it } from "vitest";
import { collect, show, sleep, utf8 } from "./support.js";

const pool = new SearchPool({ size: 1 });
afterAll(() => pool.close());

const searcher = new Searcher("a");

it.each([4, 2e6])("events keep their lines, of %i bytes searched", (length) => {
  const bytes = utf8("ab\n".padEnd(length, "-"));
  const [line] = [...searcher.search(bytes)];
  bytes.fill(0x78);
  expect(show(line)).toBe("1:‹a›b\n");
});

it.each([128 << 10, (128 << 10) + 1, 1 << 20])(
  "a Searcher has all %i bytes at the call",
  (size) => {
    for (const encoding of ["utf-8", "latin1"]) {
      const bytes = utf8(`${"a\n".padEnd(size - 3, "-")}\nba`);
      const events = new Searcher("a", { encoding }).search(bytes);
      bytes.fill(0x78);
      expect(Array.from(events, show)).toEqual(["1:‹a›\n", "3:b‹a›", `end 2/${size}`]);
    }
  },
);

it("a search has the bytes as they were at the call", async () => {
  const bytes = utf8("ab");
  const sources = [{ name: "", content: bytes }];
  const corpus = await pool.load([]);
  const calls = [pool.load(sources), corpus.add(sources[0])] as const;
  const searches = [
    searcher.search(bytes),
    pool.search("a", sources),
    pool.search("a", new Set(sources).values()),
  ];
  bytes.fill(0x78);
  const [loaded] = await Promise.all(calls);
  for (const events of [...searches, pool.search("a", loaded), pool.search("a", corpus)])
    expect(await collect<Parameters<typeof show>[0]>(events)).toEqual(["1:‹a›b", "end 1/2"]);
});

it("AsyncRegex cuts its values from the bytes as they were at the call", async () => {
  const [bytes, regex] = [utf8("xay"), pool.regex("(a)")];
  const calls = [regex.findAll(bytes), regex.captures(bytes), regex.split(bytes)] as const;
  bytes.fill(0);
  const [[match], captures, pieces] = await Promise.all(calls);
  expect([match.value, captures?.get(1), ...pieces]).toEqual(["a", "a", "x", "y"].map(utf8));
});

/** It fills its one buffer again a moment after each chunk is taken, as a reader of a file would. */
function refilling(lines: number): ReadableStream<Uint8Array> {
  const buffer = new Uint8Array(1024 * lines + 1);
  let pulls = 0;
  return new ReadableStream({
    async pull(controller) {
      await sleep(0);
      pulls++;
      buffer.set(utf8(`${`${pulls}`.padEnd(1023, "-")}\n`.repeat(lines) + `${pulls}`));
      controller.enqueue(buffer);
      if (pulls === 3) controller.close();
    },
  });
}

it.each([1, 600])("a stream may fill its chunk of %i lines again", async (lines) => {
  const sources = () => [{ name: "", content: refilling(lines) }];
  for (const open of [
    () => new Searcher("2").stream(refilling(lines)),
    () => pool.search("2", sources()),
    async () => pool.search("2", await pool.load(sources())),
  ]) {
    let count = 0;
    for await (const event of await open()) {
      if (event.type === "match" && count++ % 100 === 0) await sleep(10);
    }
    expect(count).toBe(lines + 1);
  }
});
