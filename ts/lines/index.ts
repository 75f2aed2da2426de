/** The interface of `linrex/search`. */

export { Searcher } from "./searcher.js";
export type { SearcherOptions, SearchEvent } from "./types.js";
