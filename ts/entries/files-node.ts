/** `linrex/node`. */

import "./wasm-file.js";

export * from "../node/index.js";
