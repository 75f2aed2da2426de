/** `linrex/search` in Node. */

import "./wasm-file.js";

export * from "../search/index.js";
