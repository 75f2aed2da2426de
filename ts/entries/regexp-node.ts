/** `linrex/regexp` in Node. */

import "./wasm-file.js";

export { LinearRegExp, LinearRegExp as default } from "../regexp/regexp.js";
