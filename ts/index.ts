/** The interface of `linrex` and `linrex/slim`. */

export { init } from "./binding/module.js";
export { LimitError, RegexError } from "./errors.js";
export { escape } from "./regex/escape.js";
export { Haystack } from "./core/haystack.js";
export { Regex, RegexSet } from "./regex/regex.js";
export type { Patterns } from "./regex/patterns.js";
export type { Captures, Input, Match, Options, SearchOptions } from "./core/types.js";
