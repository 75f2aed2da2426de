/** `linrex/worker`: the script of the pool's workers. It has no Wasm, which comes by message. */

import "./string-builtins-inline.js";
import type { Service } from "../pool/protocol.js";
import { serve } from "../parallel/serve.js";
import { regexService } from "../pool/worker/regex.js";
import { freePieces, readPieces, type ReadPiece } from "../pool/worker/pieces.js";
import { searchPieces } from "../pool/worker/search.js";

const held = new Map<number, ReadPiece[]>();

serve({
  ...regexService,

  async search(query, sent) {
    const pieces = await readPieces(sent);
    return searchPieces(query, pieces).finally(() => freePieces(pieces));
  },

  async hold(shard, ranges) {
    held.set(shard, await readPieces(ranges));
  },

  searchHeld(query, shard) {
    const pieces = held.get(shard);
    if (pieces === undefined) throw new Error(`this worker does not hold shard ${shard}`);
    return searchPieces(query, pieces);
  },

  release(shards) {
    for (const shard of shards) {
      freePieces(held.get(shard) ?? []);
      held.delete(shard);
    }
  },
} satisfies Service);
