/** `linrex/node`. */

import "./decoders-file.js";
import "./wasm-file.js";

export * from "../node/index.js";
