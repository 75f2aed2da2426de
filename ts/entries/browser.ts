/** `linrex` for browsers and bundlers. */

import "./wasm-inline.js";

export * from "../index.js";
