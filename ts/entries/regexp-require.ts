/** What `require("linrex/regexp")` returns: the class, which also has itself under both exports. */

import { LinearRegExp } from "./regexp.js";

export default Object.assign(LinearRegExp, { LinearRegExp, default: LinearRegExp });
