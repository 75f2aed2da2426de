/** Searches in encodings that Node's own decoder misreads, on this thread and on a worker. */

import { SearchPool } from "linrex/pool";
import { Searcher } from "linrex/search";

export async function tryEncodings(): Promise<string[]> {
  return [...(await linesOf([0x8c, 0x63], "euc-kr")), ...(await linesOf([0xae], "koi8-u"))];
}

async function linesOf(bytes: number[], encoding: string): Promise<string[]> {
  const [content, options] = [Uint8Array.from(bytes), { encoding }];
  const texts: string[] = [];
  for (const event of new Searcher(".", options).search(content))
    if (event.type === "match") texts.push(event.text);
  const pool = new SearchPool({ size: 1 });
  for await (const event of pool.search(".", [{ name: "note", content }], options))
    if (event.type === "match") texts.push(event.text);
  await pool.close();
  return texts;
}
