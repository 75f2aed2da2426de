/** `linrex/node`. */

import "./decoders-inline.js";
import "./wasm-inline.js";

export * from "../node/index.js";
