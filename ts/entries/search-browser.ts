/** `linrex/search` for browsers. */

import "./wasm-inline.js";

export * from "../lines/index.js";
