/** `linrex/tag` for browsers and bundlers. */

import "./wasm-inline.js";

export { regex } from "../precompiled/tag.js";
