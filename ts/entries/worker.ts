/** `linrex/worker`: the script of the pool's workers. It has no Wasm, which comes by message. */

import "./string-builtins-inline.js";
import type { Service } from "../pool/protocol.js";
import { serve } from "../parallel/serve.js";
import { countLines, readLines, searchAt } from "../pool/worker/lines.js";
import { copyBytes, hold, onPieces, release } from "../pool/worker/pieces.js";
import { regexService } from "../pool/worker/regex.js";
import { searchPieces } from "../pool/worker/search.js";
import { selectIn } from "../pool/worker/select.js";

serve({
  ...regexService,
  search: onPieces(searchPieces),
  select: onPieces(selectIn),
  searchAt: onPieces(searchAt),
  countLines: onPieces(countLines),
  readLines: onPieces(readLines),
  copyBytes,
  hold,
  release,
} satisfies Service);
