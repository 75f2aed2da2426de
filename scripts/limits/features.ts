/** Inexact matching, queries, selections and rewriting, at sizes far past the usual. */

import { statSync, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { Regex, RegexSet } from "linrex";
import { replacePaths } from "linrex/node";
import RE2 from "linrex/re2";
import { Query, replaceStream, Searcher } from "linrex/search";
import { filled, GiB, MiB, noise, streamed, times } from "./large.js";
import { withPool } from "./lines.js";
import { trial } from "./trial.js";

/** How many bytes come out of a replacing stream. */
async function lengthAfter(
  source: AsyncIterable<Uint8Array>,
  ...replacing: Parameters<typeof replaceStream>
): Promise<number> {
  let length = 0;
  const stream = replaceStream(...replacing) as unknown as NodeJS.ReadWriteStream;
  await pipeline(Readable.from(source), stream, async (chunks) => {
    for await (const chunk of chunks) length += chunk.length;
  });
  return length;
}

const ACROSS_LINES = { acrossLines: true };

export const featureTrials = [
  trial("maxEdits: three, over 64 MiB", 4 * MiB, () => {
    return new Regex("necessarily", { maxEdits: 3 }).count(filled(64 * MiB, "-- nesesarily --"));
  }),
  trial("maxEdits: three, for a million states", "too-big", () => {
    return new Regex("(?:[ab]{1000}){1000}", { maxEdits: 3 });
  }),
  trial("ignoreDiacritics: a letter with 32 Mi marks", 1 + 32 * MiB, () => {
    return new Regex("e", { ignoreDiacritics: true }).find(`e${"\u0301".repeat(32 * MiB)}`)?.end;
  }),
  trial("couldMatch: a field of 16 MiB", [true, false], () => {
    return ["^[ab]+c$", "^[ab]{9}c"].map((source) => new Regex(source).couldMatch(noise(16 * MiB)));
  }),
  trial("findPrevious: from the end of 256 MiB", 256 * MiB - 1, () => {
    return new Regex("\\w+").findPrevious(filled(256 * MiB, "abc\n"), 256 * MiB)?.end;
  }),
  trial("findEach: 100 patterns that all match in 100 KB", 1e7, () => {
    let count = 0;
    const set = new RegexSet(times(100, (n) => `[a\\x{${(256 + n).toString(16)}}]`));
    for (const { value } of set.findEach("a".repeat(1e5))) count += value.length;
    return count;
  }),
  trial("re2: 8 Mi matches in a buffer", 24 * MiB, () => {
    return new RE2("b+", "g").replace(Buffer.from(filled(32 * MiB, "abb ")), "-").length;
  }),
  trial("Query: 1,000 terms over 16 MiB", ["end"], () => {
    const query = new Query(`a ${times(998, (n) => `-w${n}`).join(" ")} -b`);
    return Array.from(new Searcher(query).search(filled(16 * MiB, "a b\n")), ({ type }) => type);
  }),
  trial("select: 32 Mi lines", [32 * MiB, ["b"]], () => {
    return withPool(async (pool) => {
      using corpus = await pool.load({ name: "log", content: filled(128 * MiB, "a\nb\n") });
      const { count } = await corpus.select("b");
      return [count, await corpus.lines(0, 64 * MiB, 64 * MiB + 9)];
    });
  }),
  trial("append: 100,000 times", 1e5, () => {
    return withPool(async (pool) => {
      using corpus = await pool.load({ name: "log", content: "" });
      for (let n = 0; n < 1e5; n++) await corpus.append(0, `line ${n}\n`);
      return (await corpus.select("line")).count;
    });
  }),
  trial(
    "replaceStream: 2 GiB",
    1.75 * GiB,
    () => lengthAfter(streamed(2 * GiB, `${"-".repeat(55)}secret12\n`), "secret\\d+", ""),
    256 * MiB,
  ),
  trial("replaceStream: an endless line", "line-too-long", () => {
    return lengthAfter(streamed(Infinity, "x"), "y", "");
  }),
  trial(
    "replaceStream: an endless match across lines",
    "line-too-long",
    () => lengthAfter(streamed(Infinity, "BEGIN..\n"), "(?s)BEGIN.*?END", "", ACROSS_LINES),
    2 * GiB,
  ),
  trial("replacePaths: a million changes in a file of 64 MiB", [MiB, 62 * MiB], async () => {
    writeFileSync("rewritten", filled(64 * MiB, `${"-".repeat(60)}old\n`));
    let replacements = 0;
    for await (const event of replacePaths("old", "n", "rewritten", { write: true }))
      if (event.type === "change") replacements += event.replacements;
    return [replacements, statSync("rewritten").size];
  }),
];
