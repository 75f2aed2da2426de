/** `linrex/runtime` for browsers and bundlers. */

import "./runtime-inline.js";

export { PrecompiledRegex } from "../runtime/regex.js";
