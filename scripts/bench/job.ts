/** What the benchmark asks of an engine, and what comes back. All of it crosses processes as data. */

/** What to do with the pattern, and what number that yields. The first six are rebar's. */
export type Model =
  | "count" // matches
  | "count-spans" // bytes in all matches
  | "count-captures" // groups that took part, in all matches
  | "grep" // lines that match, by one call each
  | "grep-captures" // as count-captures, by one call for each line
  | "compile" // matches, with the pattern compiled afresh
  | "filter" // lines that match, by whatever is quickest for a list
  | "find" // where the first match ends
  | "find-all" // matches, with an object for each
  | "replace-all" // the length of the result
  | "split"; // pieces

export interface Query {
  /** More than one make a set, in which the earlier pattern is preferred. */
  patterns: string[];
  /** The same pattern for `RegExp`, where its syntax or meaning differs. */
  ecmascript?: string;
  caseInsensitive?: boolean;
  unicode?: boolean;
  /** The template for replace-all. */
  replacement?: string;
}

export interface Job extends Query {
  model: Model;
  haystack: string;
  /** How many times the haystack is repeated: a huge one is cheaper to build than to send. */
  repeat?: number;
}

export interface Budget {
  warmUpMs: number;
  measureMs: number;
  /** A run this slow is its own measurement, and is not repeated. */
  slowRunMs: number;
}

export interface Measurement {
  /** The median time of one run. */
  ms: number;
  count: number;
  /** For count-spans on strings, where `count` is in UTF-16 units. */
  countInBytes?: number;
}

export interface Failure {
  failure: "unsupported" | "error" | "too slow" | "wrong count";
  detail: string;
}

export type Outcome = Measurement | Failure;

export function isMeasurement(outcome: Outcome | undefined): outcome is Measurement {
  return outcome !== undefined && "ms" in outcome;
}

export function readsLines(model: Model): boolean {
  return model === "grep" || model === "grep-captures" || model === "filter";
}

/** For engines whose sets give no positions: this alternation has the same matches. */
export function asOnePattern(patterns: string[]): string {
  return patterns.length === 1 ? patterns[0] : patterns.map((each) => `(?:${each})`).join("|");
}
