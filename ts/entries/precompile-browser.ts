/** `linrex/precompile` for browsers and bundlers. */

import "./tools-inline.js";

export { precompile, type PrecompileOptions } from "../precompiled/precompile.js";
