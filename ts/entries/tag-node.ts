/** `linrex/tag` in Node. */

import "./wasm-file.js";

export { regex } from "../precompiled/tag.js";
