/** In Chromium these run on its own decoders, which confirms the expected values. */

import { SearchPool, type PoolEvent } from "linrex/pool";
import { Searcher, type SearchEvent } from "linrex/search";
import { afterAll, expect, it } from "vitest";
import { chunked, collect } from "./support.js";

const pool = new SearchPool();
afterAll(() => pool.close());

it.each([
  ["euc-kr", [0x8c, 0x63], "똠"],
  ["ks_c_5601-1987", [0x81, 0x41], "갂"],
  ["big5", [0x87, 0x40], "䏰"],
  ["gbk", [0x81, 0x30, 0x81, 0x30], "\x80"],
  ["gb18030", [0x80], "€"],
  ["shift_jis", [0x1a, 0x7f, 0x80], "\x1a\x7f\x80"],
  ["euc-jp", [0x80], "\ufffd"],
  ["ibm866", [0x1a, 0x1c, 0x7f], "\x1a\x1c\x7f"],
  ["koi8-u", [0xae, 0xbe], "ўЎ"],
  ["latin1", [0x80, 0x9f], "€Ÿ"],
  ["windows-874", [0xdb], "\ufffd"],
  ["windows-1253", [0xaa], "\ufffd"],
  ["windows-1255", [0xca], "\u05ba"],
  ["iso-8859-16", [0xaa], "Ș"],
  ["x-user-defined", [0x80], "\uf780"],
])("decodes %s as the Encoding Standard does", async (encoding, codes, text) => {
  const content = Uint8Array.from(codes);
  const [searcher, sources] = [new Searcher(text, { encoding }), [{ name: "", content }]];
  for (const events of [
    searcher.search(content),
    searcher.stream(chunked(content, 1, 1)),
    pool.search(text, sources, { encoding }),
    pool.search(text, await pool.load(sources), { encoding }),
  ])
    expect((await collect<SearchEvent | PoolEvent>(events))[0]).toBe(`1:‹${text}›`);
});
