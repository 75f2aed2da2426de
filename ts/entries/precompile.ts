/** `linrex/precompile`. */

import "./tools-inline.js";

export { precompile, type PrecompileOptions } from "../precompiled/precompile.js";
