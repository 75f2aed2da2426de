/** `linrex/vite`. */

import "./tools-inline.js";

export { linrex, linrex as default } from "../vite/plugin.js";
