/** `linrex/tag`. */

import "./wasm-inline.js";

export { regex } from "../precompiled/tag.js";
