/** `linrex/pool` in Node. */

import "./decoders-file.js";
import "./pool-host-node.js";
import "./wasm-file.js";

export * from "../pool/index.js";
