/** The decoders that Node's entries load when a search names a legacy encoding. */

export { TextDecoder } from "@exodus/bytes/encoding.js";
