/** `linrex/vite`. */

import "./tools-file.js";

export { linrex, linrex as default } from "../vite/plugin.js";
