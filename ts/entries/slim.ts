/** `linrex/slim`: carries no Wasm, and takes it from the caller through `init`. */

import "./string-builtins-inline.js";

export * from "../index.js";
