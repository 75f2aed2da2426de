/** The decoders of legacy encodings, from a library whose code first runs when one is named. */

import type { TextDecoderClass } from "../lines/encodings.js";

export function loadDecoder(): TextDecoderClass {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import` cannot be both lazy and synchronous.
  return (require("@exodus/bytes/encoding.js") as { TextDecoder: TextDecoderClass }).TextDecoder;
}
