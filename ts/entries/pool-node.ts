/** `linrex/pool` in Node. */

import "./pool-host-node.js";
import "./wasm-file.js";

export * from "../pool/index.js";
