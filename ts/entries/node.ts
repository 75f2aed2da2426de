/** `linrex` in Node. */

import "./wasm-file.js";

export * from "../index.js";
