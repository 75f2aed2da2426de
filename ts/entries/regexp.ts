/** `linrex/regexp`. */

import "./wasm-inline.js";

export { LinearRegExp, LinearRegExp as default } from "../regexp/regexp.js";
