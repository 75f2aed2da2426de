/** `linrex/worker`: the script of the pool's workers. It has no Wasm, which comes by message. */

import "./copier-inline.js";
import type { Service } from "../pool/protocol.js";
import { serve } from "../pool/serve.js";
import { regexService } from "../pool/worker/regex.js";
import { readPieces, searchPieces, type ReadPiece } from "../pool/worker/search.js";

const held = new Map<number, ReadPiece[]>();

serve({
  ...regexService,

  search: async (query, pieces) => searchPieces(query, await readPieces(pieces)),

  async hold(shard, ranges) {
    held.set(shard, await readPieces(ranges));
  },

  searchHeld(query, shard) {
    const pieces = held.get(shard);
    if (pieces === undefined) throw new Error(`this worker does not hold shard ${shard}`);
    return searchPieces(query, pieces);
  },

  release(shards) {
    for (const shard of shards) held.delete(shard);
  },
} satisfies Service);
