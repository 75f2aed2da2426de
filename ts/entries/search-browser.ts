/** `linrex/search` for browsers and bundlers. */

import "./wasm-inline.js";

export * from "../search/index.js";
