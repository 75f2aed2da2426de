/**
 * Short searches of strings, which are most of what programs ask.
 *
 * They need no window and no transcoding. A little of the string's UTF-16 is copied, and one call runs
 * the DFA of crate/src/dfa/utf16 on it. A search that reads far gives way to the other engines, and
 * where many do, the attempt is left out for a while.
 *
 * `#search` is long because each call that it made would cost a tenth of its time, until V8 optimises it.
 */

import { Goal, Mode, NULL, Utf16Limit, Utf16Reply, type Address } from "../abi/index.js";
import type { Budget } from "./budget.js";
import { copyUnits } from "./encode.js";
import { instance, whenDiscarded, type Instance } from "./instance.js";
import type { LoadedProgram } from "./loaded.js";
import { EXISTS, NO_RESULTS, type Request, type Results } from "./results.js";
import { charCodeAt, lengthOf, substring } from "./strings.js";
import { transient, transientWords, type ShortSearches } from "./transient.js";

/**
 * The copy of a string this short serves every regex that is tried on it next. Longer ones are never
 * compared, since that may read all of them.
 */
const SHARED_UNITS = 256;
/** This much is copied at first, and eight times as much whenever that is too little. */
const FEW_UNITS = 10;
const MANY_UNITS = 160;
const GROWTH = 8;
/** After a few units were too little, this many searches begin with more. */
const LONG_READS = 15;
/** Assertions see the character before the start. */
const UNITS_BEHIND = 2;

/** After this many steps, the other engines would have made up for being slow to start. */
const PLAIN_STEPS = 1024;
/** They take far longer to, if they must stop to decide look-arounds, or backtrack. */
const INTRICATE_STEPS = 2 * Utf16Limit.Units;

/** A search that is answered earns a credit, and one that gives way costs one. */
const MAX_CREDIT = 16;
/** Once the credit is spent, this many searches are not attempted. */
const PAUSE = 32;

/** An instance's buffers for these searches. */
class Room {
  readonly wasm: Instance = instance();
  readonly search = this.wasm.exports.searchUtf16;
  /** Where in the instance's `words` the length of the results is. They follow it. */
  readonly resultsAt = this.wasm.exports.utf16Results() >>> 2;
  /** The short string whose first `sharedUnits` it holds. */
  shared = "";
  sharedUnits = 0;
  readonly #address = this.wasm.exports.utf16Units() >>> 0;
  /** Up to this many, a loop is quicker than a call that copies them all. */
  readonly #mostLooped = this.wasm.stringBuiltins === undefined ? 40 : 16;
  #units = new Uint16Array(0);

  /** Copies the units from `next` up to `to`, of an excerpt that begins at `from`. */
  fill(text: string, from: number, next: number, to: number): void {
    if (to - next > this.#mostLooped) {
      copyUnits(
        this.wasm,
        substring(text, next, to),
        (this.#address + 2 * (next - from)) as Address,
      );
      return;
    }
    // Growing the memory empties every view of it.
    if (this.#units.length === 0)
      this.#units = new Uint16Array(this.wasm.bytes.buffer, this.#address, Utf16Limit.Units);
    const units = this.#units;
    for (; next < to; next++) units[next - from] = charCodeAt(text, next);
  }
}

let current: Room | undefined;
whenDiscarded(() => (current = undefined));

/** What the engine says of a program. */
export interface Utf16Facts {
  /** Every match begins at the start of the string. */
  readonly isAnchored: boolean;
  /** It backtracks, or has look-arounds of more than one character. */
  readonly isIntricate: boolean;
  /** A bit for each ASCII character that a match may begin with, 16 to a number. */
  readonly firstChars: readonly number[];
}

/** The short searches of one program, and what they have learnt. */
export class Utf16Searches implements ShortSearches {
  readonly #program: LoadedProgram & { usedAt: number };
  readonly #budget: Budget;
  readonly #maxSteps: number;
  readonly #firstChars: readonly number[];
  readonly #isAnchored: boolean;
  /** Below zero, it counts the searches that are left out. */
  #credit = MAX_CREDIT;
  #longReadsLeft = 0;

  constructor(program: LoadedProgram & { usedAt: number }, budget: Budget, facts: Utf16Facts) {
    this.#program = program;
    this.#budget = budget;
    this.#maxSteps = facts.isIntricate ? INTRICATE_STEPS : PLAIN_STEPS;
    this.#firstChars = facts.firstChars;
    this.#isAnchored = facts.isAnchored;
  }

  search(text: string, start: number, request: Request, limit: number): Results | undefined {
    if ((this.#isAnchored || (request & Mode.Anchored) !== 0) && start < lengthOf(text)) {
      const first = charCodeAt(text, start);
      if (first < 0x80 && ((this.#firstChars[first >> 4] >> (first & 15)) & 1) === 0)
        return NO_RESULTS;
    }
    if (this.#credit >= 0) return this.#search(text, start, request, limit);
    this.#credit++;
    return undefined;
  }

  #search(text: string, start: number, request: Request, limit: number): Results | undefined {
    const program = this.#program;
    const maxSteps = this.#maxSteps;
    const length = lengthOf(text);
    program.usedAt = this.#budget.now;
    if (program.address === NULL) program.load();
    const room = (current ??= new Room());
    const { wasm, search } = room;

    const isShort = length <= SHARED_UNITS;
    const from = isShort || start < UNITS_BEHIND ? 0 : start - UNITS_BEHIND;
    let to = isShort && text === room.shared ? room.sharedUnits : from;
    // Of two equal strings, keeping the newer makes the next comparison one of addresses.
    room.shared = isShort ? text : "";
    let units = FEW_UNITS;
    if (this.#longReadsLeft > 0) {
      this.#longReadsLeft--;
      units = MANY_UNITS;
    }

    let count: number;
    for (;;) {
      const wanted = start + units < length ? start + units : length;
      if (to < wanted) room.fill(text, from, to, (to = wanted));
      room.sharedUnits = isShort ? to : 0;
      const mode = to < length ? request | Mode.CutAfter : request;
      try {
        count = search(program.address, mode, from, start, to, limit, maxSteps);
      } catch (error) {
        throw wasm.abandon(error);
      }
      if (wasm.words.length === 0) program.afterSearch(wasm);
      if (count >= 0) break;
      if (count === -Utf16Reply.GivesWay || units === Utf16Limit.Units - UNITS_BEHIND) {
        if (--this.#credit < 0) this.#credit = -PAUSE;
        return undefined;
      }
      this.#longReadsLeft = LONG_READS;
      units = Math.min(Math.max(MANY_UNITS, units * GROWTH), Utf16Limit.Units - UNITS_BEHIND);
    }

    if (this.#credit < MAX_CREDIT) this.#credit++;
    if (count === 0) return NO_RESULTS;
    if ((request & Mode.Goal) === (Goal.Exists as Request)) return EXISTS;
    const memory = wasm.words;
    const first = room.resultsAt + 1;
    const written = memory[first - 1];
    for (let index = 0; index < written; index++) transientWords[index] = memory[first + index];
    transient.count = count;
    transient.end = written;
    return transient;
  }
}
