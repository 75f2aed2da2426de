/**
 * Short searches of strings, which are most of what programs ask.
 *
 * A `TableWalk` makes them with no copy and no call. The other engines are slower to start, but can be quicker
 * for each character. So a search that reads far gives way to them, and where many read far, the attempt
 * is left out for a while.
 */

import { Goal, Mode } from "../abi/index.js";
import type { Budget } from "./budget.js";
import type { LoadedProgram } from "./loaded.js";
import { Probes } from "./probes.js";
import { NO_RESULTS, type Request, type Results } from "./results.js";
import { lengthOf } from "./strings.js";
import type { ShortSearches } from "./transient.js";
import { MAX_STEPS, TableWalk } from "./walk.js";
import { SHORT_UNITS } from "./window.js";

/**
 * What the other engines take to start, in steps of the walk. On a short string a test is quick, and a match takes
 * further passes. A long one needs a window.
 */
const START_STEPS = { test: 22, search: 24, match: 55, window: 220 };
/** They take this many times as long if they must stop to decide look-arounds, or backtrack. */
const INTRICATE_FACTOR = 16;
/** After this many steps any other search gives way. */
const PLAIN_STEPS = MAX_STEPS / INTRICATE_FACTOR;
/** About what it costs them to build their own tables, in steps. */
const MAX_CREDIT = 8192;
/** Once the credit is spent, this many searches are not attempted. That doubles until some credit is saved again. */
const MIN_PAUSE = 32;
const MAX_PAUSE = 2048;

type Searched = LoadedProgram & { usedAt: number; mostGroups: number; isAnchored: boolean };

/** The short searches of one program, and what they have learnt. */
export class Utf16Searches implements ShortSearches {
  readonly #program: Searched;
  readonly #budget: Budget;
  readonly #factor: number;
  #probes: Probes | undefined;
  #walk: TableWalk | undefined;
  /** The steps that have been saved. Below zero, it counts the searches that are left out. */
  #credit = MAX_CREDIT;
  #pause = MIN_PAUSE;

  /** The program `isIntricate` if it backtracks, or has look-arounds of more than one character. */
  constructor(program: Searched, budget: Budget, isIntricate: boolean) {
    this.#program = program;
    this.#budget = budget;
    this.#factor = isIntricate ? INTRICATE_FACTOR : 1;
  }

  search(text: string, start: number, request: Request, limit: number): Results | undefined {
    const isAnchored = this.#program.isAnchored || (request & Mode.Anchored) !== 0;
    this.#probes ??= new Probes(this.#program);
    if (this.#probes.ruleOut(text, start, isAnchored)) return NO_RESULTS;
    return this.#attempt(text, start, request, limit);
  }

  #attempt(text: string, start: number, request: Request, limit: number): Results | undefined {
    if (this.#credit < 0) {
      this.#credit++;
      return undefined;
    }
    const walk = (this.#walk ??= new TableWalk(this.#program));
    const steps = (walk.stepsLeft = PLAIN_STEPS * this.#factor);
    this.#program.usedAt = this.#budget.now;
    const results = walk.find(text, start, request, limit);
    const gain =
      results === undefined
        ? -PLAIN_STEPS / 2
        : stepsToStart(text, request, results) * this.#factor - (steps - walk.stepsLeft);
    const credit = this.#credit + gain;
    if (credit >= MAX_CREDIT) {
      this.#credit = MAX_CREDIT;
      this.#pause = MIN_PAUSE;
    } else if (credit < 0) {
      this.#credit = -this.#pause;
      this.#pause = Math.min(2 * this.#pause, MAX_PAUSE);
    } else this.#credit = credit;
    return results;
  }

  forget(): void {
    this.#walk = undefined;
  }
}

function stepsToStart(text: string, request: Request, { count }: Results): number {
  if (lengthOf(text) > SHORT_UNITS) return START_STEPS.window;
  if ((request & Mode.Goal) === (Goal.Exists as Request)) return START_STEPS.test;
  return count === 0 ? START_STEPS.search : START_STEPS.match;
}
