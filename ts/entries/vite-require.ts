/** What `require("linrex/vite")` returns: the function, which also has itself under both exports. */

import { linrex } from "./vite.js";

export default Object.assign(linrex, { linrex, default: linrex });
