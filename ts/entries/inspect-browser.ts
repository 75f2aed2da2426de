/** `linrex/inspect` for browsers and bundlers. */

import "./tools-inline.js";

export * from "../inspect/index.js";
