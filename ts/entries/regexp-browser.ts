/** `linrex/regexp` for browsers and bundlers. */

import "./wasm-inline.js";

export { LinearRegExp, LinearRegExp as default } from "../regexp/regexp.js";
