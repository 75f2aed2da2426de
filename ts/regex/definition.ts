/** How a compiled regex tells another part of linrex what it was made from. */

import type { Options } from "../core/types.js";

/** Plain data, which can go to a worker. */
export interface Definition {
  readonly patterns: readonly string[];
  /** Only the keys of `Options`, and none that is `undefined`. */
  readonly options: Options;
  /** A `RegExp` with the flag `g` is among the patterns. */
  readonly isGlobal: boolean;
}

/** The key of a method that returns a `Definition`. It is the same in every realm and bundle. */
export const DEFINITION = Symbol.for("linrex.definition");

/** For `replace`, which would otherwise leave the later matches that the flag `g` asks for. */
export function checkReplacesFirst({ isGlobal }: Definition): void {
  if (!isGlobal) return;
  throw new TypeError(
    "replace changes only the first match, but the RegExp has the flag g: call replaceAll, or drop the flag",
  );
}
