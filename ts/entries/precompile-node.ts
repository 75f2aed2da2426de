/** `linrex/precompile` in Node. */

import "./tools-file.js";

export { precompile, type PrecompileOptions } from "../precompiled/precompile.js";
