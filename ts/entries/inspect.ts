/** `linrex/inspect`. */

import "./tools-inline.js";

export * from "../inspect/index.js";
