/**
 * Skips through a long string for a few patterns that each have a rare character of their own.
 *
 * `["@example", "://"]` has none in common, yet one `indexOf` for each reads a string sooner than it
 * could be copied.
 */

import { TransferKind } from "../abi/index.js";
import type { Transfer } from "../binding/description.js";
import type { Program } from "../binding/program.js";
import { Skipper } from "./skipper.js";

/** With more patterns, one copy and one scan for all of them is quicker. */
const MAX_PATTERNS = 5;
/** A shorter string does not repay compiling each pattern to learn its character. */
const MIN_UNITS = 8192;

/** For each set that was asked about, what its patterns skip to. Empty if one of them cannot. */
const targetsOfSets = new WeakMap<Program, readonly Transfer[]>();

export class SetSkipper {
  readonly #skippers: readonly Skipper[];
  /** What each last gave, which holds until the search has passed it. */
  readonly #starts: number[];

  /** `undefined` if `program` is no such set. `text` ends where the search does. */
  static of(program: Program, text: string, copiesSlowly: boolean): SetSkipper | undefined {
    const count = program.patterns.length;
    if (count < 2 || count > MAX_PATTERNS || text.length < MIN_UNITS || !program.isSmall)
      return undefined;
    const skippers = targetsOf(program).map((target) => new Skipper(target, text, copiesSlowly));
    return skippers.length > 0 ? new SetSkipper(skippers) : undefined;
  }

  private constructor(skippers: readonly Skipper[]) {
    this.#skippers = skippers;
    this.#starts = skippers.map(() => -1);
  }

  get pays(): boolean {
    return this.#skippers.every(({ pays }, index) => pays || this.#starts[index] === Infinity);
  }

  /** As `Skipper.skip`. */
  skip(start: number): number {
    let least = Infinity;
    for (let index = 0; index < this.#starts.length && least > start; index++) {
      if (this.#starts[index] < start) {
        const next = this.#skippers[index].skip(start);
        this.#starts[index] = next < 0 ? Infinity : next;
      }
      least = Math.min(least, this.#starts[index]);
    }
    return least === Infinity ? -1 : least;
  }
}

function targetsOf(program: Program): readonly Transfer[] {
  let targets = targetsOfSets.get(program);
  if (targets === undefined) {
    targets = program.patterns.map((_, index) => program.alone(index).transfer);
    if (targets.some(({ kind }) => kind !== TransferKind.SkipTo)) targets = [];
    targetsOfSets.set(program, targets);
  }
  return targets;
}
