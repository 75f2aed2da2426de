/**
 * Short searches of strings, which are most of what programs ask.
 *
 * A walk makes them with no copy and no call. The other engines are slower to start, but can be quicker
 * for each character. So a search that reads far gives way to them, and where many read far, the attempt
 * is left out for a while.
 */

import { Goal, Mode, TransferKind } from "../../abi/index.js";
import type { Budget } from "../budget.js";
import type { Transfer } from "../description.js";
import type { Request, Results } from "../results.js";
import { lengthOf } from "../strings.js";
import type { ShortSearches } from "../transient.js";
import { SHORT_UNITS } from "../window.js";
import { findAny, findMany, findNext, hasRoom } from "./find.js";
import { Table, type TableOwner } from "./table.js";
import { MAX_STEPS, walker } from "./walk.js";

/**
 * What the other engines take to start, in steps of the walk. On a short string a test is quick, and a match takes
 * further passes. A long one needs a window.
 */
enum StartSteps {
  Test = 48,
  Match = 110,
  Window = 330,
}
/** They take this many times as long if they must stop to decide look-arounds, or backtrack. */
const INTRICATE_FACTOR = 16;
/** After this many steps any other search gives way. */
const PLAIN_STEPS = MAX_STEPS / INTRICATE_FACTOR;
/** More than any string has. Unlike `Infinity`, it is kept as a small integer. */
const NO_BOUND = 2 ** 30 - 1;
/** About what it costs them to build their own tables, in steps. */
const MAX_CREDIT = 8192;
/** Once the credit is spent, this many searches are not attempted. That doubles until some credit is saved again. */
const MIN_PAUSE = 32;
const MAX_PAUSE = 2048;

type Searched = TableOwner & { usedAt: number; mostGroups: number; transfer: Transfer };

/** The short searches of one program, and what they have learnt. */
export class Utf16Searches implements ShortSearches {
  readonly #program: Searched;
  readonly #budget: Budget;
  readonly #factor: number;
  /** Every match lies within this many units of the end. */
  readonly #tail: number;
  #table: Table | undefined;
  /** The steps that have been saved. Below zero, it counts the searches that are left out. */
  #credit = MAX_CREDIT;
  #pause = MIN_PAUSE;

  /** The program `isIntricate` if it backtracks, or has look-arounds of more than one character. */
  constructor(program: Searched, budget: Budget, isIntricate: boolean) {
    this.#program = program;
    this.#budget = budget;
    this.#factor = isIntricate ? INTRICATE_FACTOR : 1;
    const { kind, units } = program.transfer;
    this.#tail = kind === TransferKind.Suffix ? Math.min(units, NO_BOUND) : NO_BOUND;
  }

  search(text: string, start: number, request: Request, limit: number): Results | undefined {
    if (this.#credit < 0) {
      this.#credit++;
      return undefined;
    }
    const program = this.#program;
    if (this.#tail < lengthOf(text) - start && (request & Mode.Anchored) === 0)
      start = lengthOf(text) - this.#tail;
    const table = this.#open();
    const steps = (walker.stepsLeft = PLAIN_STEPS * this.#factor);
    let results;
    let saved = StartSteps.Test;
    if (table === undefined) results = undefined;
    else if ((request & Mode.Goal) === (Goal.Exists as Request)) {
      results = findAny(table, text, start, request);
    } else {
      results =
        limit === 1
          ? findNext(table, text, start, request, 0)
          : findMany(table, text, start, request, limit, program.mostGroups);
      if (results?.count !== 0) saved = StartSteps.Match;
    }
    if (lengthOf(text) > SHORT_UNITS) saved = StartSteps.Window;
    const gain =
      results === undefined ? -PLAIN_STEPS / 2 : saved * this.#factor - (steps - walker.stepsLeft);
    if (gain < 0 || this.#credit < MAX_CREDIT) this.#note(gain);
    return results;
  }

  findAt(text: string, at: number, request: Request, record: number): Results | undefined {
    const table = this.#open();
    return table && findNext(table, text, at, request | Mode.Anchored, record);
  }

  #open(): Table | undefined {
    const program = this.#program;
    program.usedAt = this.#budget.now;
    return (this.#table ??= hasRoom(0, program.mostGroups) ? Table.open(program) : undefined);
  }

  #note(gain: number): void {
    const credit = this.#credit + gain;
    if (credit >= MAX_CREDIT) {
      this.#credit = MAX_CREDIT;
      this.#pause = MIN_PAUSE;
    } else if (credit < 0) {
      this.#credit = -this.#pause;
      this.#pause = Math.min(2 * this.#pause, MAX_PAUSE);
    } else this.#credit = credit;
  }

  forget(): void {
    this.#table = undefined;
  }
}
