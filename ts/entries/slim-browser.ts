/** `linrex/slim` for browsers and bundlers. */

import "./copier-inline.js";

export * from "./slim.js";
