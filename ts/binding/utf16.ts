/**
 * Short searches of strings, which are most of what programs ask.
 *
 * They need no window and no transcoding. A little of the string's UTF-16 is copied, and one call runs
 * the DFA of crate/src/dfa/utf16 on it. The other engines are slower to start, but quicker
 * for each character. So a search that reads far gives way to them, and where many read far, the attempt
 * is left out for a while.
 *
 * `#search` is long because each call that it made would cost a tenth of its time, until V8 optimises it.
 */

import {
  Goal,
  Mode,
  NULL,
  Utf16Limit,
  Utf16Outcome,
  Utf16Reply,
  type Address,
} from "../abi/index.js";
import type { Budget } from "./budget.js";
import { avoidsEncoder, copyUnits } from "./encode.js";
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
/** After that has happened, this many searches begin with more. */
const LONG_READS = 24;
/** Assertions see the character before the start. */
const UNITS_BEHIND = 2;
const MAX_UNITS = Utf16Limit.Units - UNITS_BEHIND;

/** After this many steps a search gives way. */
const MAX_STEPS = 1024;
/**
 * What the other engines take to start, in steps. A short string they copy in one call, after which a
 * test is quick, and a match takes further passes. A long one needs a window.
 */
const START_STEPS = { test: 16, search: 30, match: 70, window: 250 };
/** The most that a copy costs: theirs, and the one here. */
const COPY_STEPS = { theirs: 25, own: 44 };
/** They take this many times as long if they must stop to decide look-arounds, or backtrack. */
const INTRICATE_FACTOR = 16;
/** About what it costs them to build their own tables, in steps. */
const MAX_CREDIT = 8192;
/** Once the credit is spent, this many searches are not attempted. */
const PAUSE = 64;

/** An instance's buffers for these searches. */
class Room {
  readonly wasm: Instance = instance();
  readonly search = this.wasm.exports.searchUtf16;
  /** Where in the instance's `words` the reply is. The results follow it. */
  readonly replyAt = this.wasm.exports.utf16Results() >>> 2;
  /** The short string whose first `sharedUnits` it holds. */
  shared = "";
  sharedUnits = 0;
  /** The last search found its string here. */
  wasShared = false;
  readonly #address = this.wasm.exports.utf16Units() >>> 0;
  /** Up to this many, a loop is quicker than a call that copies them all. */
  readonly #mostLooped = this.wasm.stringBuiltins && avoidsEncoder() ? 16 : 40;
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
  readonly #factor: number;
  readonly #firstChars: readonly number[];
  readonly #isAnchored: boolean;
  /** The steps that have been saved. Below zero, it counts the searches that are left out. */
  #credit = MAX_CREDIT;
  /** How many units to copy at first, and for how many more searches. */
  #units = FEW_UNITS;
  #longReadsLeft = 0;

  constructor(program: LoadedProgram & { usedAt: number }, budget: Budget, facts: Utf16Facts) {
    this.#program = program;
    this.#budget = budget;
    this.#factor = facts.isIntricate ? INTRICATE_FACTOR : 1;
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
    const maxSteps = MAX_STEPS * this.#factor;
    const length = lengthOf(text);
    program.usedAt = this.#budget.now;
    if (program.address === NULL) program.load();
    const room = (current ??= new Room());
    const { wasm, search } = room;

    const isShort = length <= SHARED_UNITS;
    const from = isShort || start < UNITS_BEHIND ? 0 : start - UNITS_BEHIND;
    const isShared = isShort && text === room.shared;
    let to = isShared ? room.sharedUnits : from;
    // While each string is tried on several regexes, the first of them is not to blame for the copy.
    const paysForCopy = !isShared && !room.wasShared;
    room.wasShared = isShared;
    // Of two equal strings, keeping the newer makes the next comparison one of addresses.
    room.shared = isShort ? text : "";
    if (this.#longReadsLeft > 0 && --this.#longReadsLeft === 0) this.#units = FEW_UNITS;

    let count: number;
    for (;;) {
      const units = this.#units;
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
      if (count === -Utf16Outcome.GivesWay || units === MAX_UNITS) {
        this.#units = FEW_UNITS;
        if ((this.#credit -= MAX_STEPS / 2) < 0) this.#credit = -PAUSE;
        return undefined;
      }
      this.#longReadsLeft = LONG_READS;
      this.#units = Math.min(
        Math.max(isShort ? SHARED_UNITS : MANY_UNITS, units * GROWTH),
        MAX_UNITS,
      );
    }

    const memory = wasm.words;
    const isTest = (request & Mode.Goal) === (Goal.Exists as Request);
    const theirs = isShort
      ? Math.min(length, COPY_STEPS.theirs) +
        (isTest ? START_STEPS.test : count === 0 ? START_STEPS.search : START_STEPS.match)
      : START_STEPS.window;
    const own =
      memory[room.replyAt + Utf16Reply.Steps] +
      (paysForCopy ? Math.min(to - from, COPY_STEPS.own) : 0);
    const credit = this.#credit + theirs * this.#factor - own;
    this.#credit = credit < 0 ? -PAUSE : credit < MAX_CREDIT ? credit : MAX_CREDIT;
    if (count === 0) return NO_RESULTS;
    if (isTest) return EXISTS;
    const first = room.replyAt + Utf16Reply.Words;
    const written = memory[room.replyAt + Utf16Reply.ResultWords];
    for (let index = 0; index < written; index++) transientWords[index] = memory[first + index];
    transient.count = count;
    transient.end = written;
    return transient;
  }
}
