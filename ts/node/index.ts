/** The interface of `linrex/node`. */

export { searchPaths } from "./search-paths.js";
export type { PathEvent, Paths, SearchPathsOptions, WalkEvent, WalkOptions } from "./types.js";
export { walk } from "./walk.js";
