/** `linrex/inspect` in Node. */

import "./tools-file.js";

export * from "../inspect/index.js";
