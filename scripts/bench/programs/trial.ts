/** What is asked of a fresh process or page, and what it answers. */

export interface Trial {
  program: string;
  /** The original runs on `RegExp`, and the swapped on `LinearRegExp`. */
  bundle: "original" | "swapped";
  /** How long to warm up, and then how long to measure. */
  budgetMs: number;
}

export interface Timing {
  /** Starting the library and running it once. */
  coldMs: number;
  warmMs: number;
  /** What the first and the last run returned, as JSON. */
  output: string;
}
