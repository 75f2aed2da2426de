/** `linrex/search` in Node. */

import "./decoders-file.js";
import "./wasm-file.js";

export * from "../search/index.js";
