/**
 * Short searches of strings, which are most of what programs ask.
 *
 * They need no window and no transcoding. A little of the string's UTF-16 is copied, and one call runs
 * the DFA of crate/src/dfa/utf16 on it. A search that reads far gives way to the other engines, and
 * where many do, the attempt is left out for a while.
 */

import { Goal, Mode, Utf16Limit, Utf16Reply, type Address } from "../abi/index.js";
import { copyUnits } from "./encode.js";
import { instance, whenDiscarded, type Instance } from "./instance.js";
import type { LoadedProgram } from "./loaded.js";
import { copyResults, EXISTS, NO_RESULTS, type Request, type Results } from "./results.js";

/** A string this short is copied whole, and the copy serves every regex that is tried on it next. */
const SHARED_UNITS = 256;
/** Of a longer one, this much is copied at first, and eight times as much whenever that is too little. */
const FEW_UNITS = 8;
const MANY_UNITS = 128;
const GROWTH = 8;
/** After a few units were too little, this many searches begin with more. */
const LONG_READS = 7;
/** Assertions see the character before the start. */
const UNITS_BEHIND = 2;
/** Up to this many, a loop is quicker than a call that copies them all. */
const MAX_LOOPED = 24;

/** After this many steps, the other engines would have made up for being slow to start. */
const PLAIN_STEPS = 512;
/** They take far longer to, if they must stop to decide look-arounds, or backtrack. */
const INTRICATE_STEPS = 2 * Utf16Limit.Units;

/** A search that is answered earns a credit, and one that gives way costs one. */
const MAX_CREDIT = 16;
/** Once the credit is spent, this many searches are not attempted. */
const PAUSE = 32;

const words = new Int32Array(Utf16Limit.Words);
/** Every search gives this same object. */
const found = { count: 0, words, start: 0, end: 0 };

/** Results that the next search does not overwrite. */
export function lasting(results: Results): Results {
  return results === found ? copyResults(found.count, words, 0, found.end) : results;
}

/** An instance's buffers for these searches. */
class Room {
  readonly wasm: Instance = instance();
  readonly search = this.wasm.exports.searchUtf16;
  readonly #address = (this.wasm.exports.utf16Units() >>> 0) as Address;
  readonly #resultsAt = this.wasm.exports.utf16Results() >>> 2;
  #units = new Uint16Array(0);
  /** The string of which it holds all. */
  shared = "";

  fill(text: string, from: number, to: number): void {
    if (to - from > MAX_LOOPED) {
      copyUnits(this.wasm, text.slice(from, to), this.#address);
      return;
    }
    // Growing the memory empties every view of it.
    if (this.#units.length === 0)
      this.#units = new Uint16Array(this.wasm.bytes.buffer, this.#address, MAX_LOOPED);
    const units = this.#units;
    for (let index = from; index < to; index++) units[index - from] = text.charCodeAt(index);
  }

  results(count: number): Results {
    const memory = this.wasm.words;
    const first = this.#resultsAt + 1;
    const length = memory[first - 1];
    for (let index = 0; index < length; index++) words[index] = memory[first + index];
    found.count = count;
    found.end = length;
    return found;
  }
}

let current: Room | undefined;
whenDiscarded(() => (current = undefined));

/** What the engine says of a program. */
export interface Utf16Facts {
  readonly isAnchored: boolean;
  /** It backtracks, or has look-arounds of more than one character. */
  readonly isIntricate: boolean;
  readonly firstChars: readonly number[];
}

/** The short searches of one program, and what they have learnt. */
export class Utf16Searches {
  readonly #program: LoadedProgram;
  readonly #maxSteps: number;
  /** A bit for each ASCII character that a match may begin with, 16 to a number. */
  readonly #firstChars: readonly number[];
  /** `Mode.Anchored` if every match begins at the start of the string. */
  readonly #mode: number;
  /** Below zero, it counts the searches that are left out. */
  #credit = MAX_CREDIT;
  #longReadsLeft = 0;

  constructor(program: LoadedProgram, facts: Utf16Facts) {
    this.#program = program;
    this.#maxSteps = facts.isIntricate ? INTRICATE_STEPS : PLAIN_STEPS;
    this.#firstChars = facts.firstChars;
    this.#mode = facts.isAnchored ? Mode.Anchored : 0;
  }

  /**
   * Up to `limit` results from `start` on, or `undefined` if the other engines must find them. They
   * must be read at once, or made `lasting`.
   */
  search(text: string, start: number, request: Request, limit: number): Results | undefined {
    if (((request | this.#mode) & Mode.Anchored) !== 0 && start < text.length) {
      const first = text.charCodeAt(start);
      if (first < 0x80 && ((this.#firstChars[first >> 4] >> (first & 15)) & 1) === 0)
        return NO_RESULTS;
    }
    if (this.#credit >= 0) return this.#search(text, start, request, limit);
    this.#credit++;
    return undefined;
  }

  #search(text: string, start: number, request: Request, limit: number): Results | undefined {
    const address = this.#program.load();
    const room = (current ??= new Room());
    let count: number;
    if (text.length > SHARED_UNITS) {
      count = this.#searchExcerpts(room, address, text, start, request, limit);
    } else {
      if (text !== room.shared) room.fill(text, 0, text.length);
      // Of two equal strings, keeping the newer makes the next comparison one of addresses.
      room.shared = text;
      count = this.#call(room, address, request, 0, start, text.length, limit);
    }
    if (count < 0) {
      if (--this.#credit < 0) this.#credit = -PAUSE;
      return undefined;
    }
    if (this.#credit < MAX_CREDIT) this.#credit++;
    if (count === 0) return NO_RESULTS;
    return (request & Mode.Goal) === (Goal.Exists as Request) ? EXISTS : room.results(count);
  }

  /** Long strings are never compared, since that may read all of them. */
  #searchExcerpts(
    room: Room,
    address: Address,
    text: string,
    start: number,
    request: Request,
    limit: number,
  ): number {
    room.shared = "";
    const from = Math.max(0, start - UNITS_BEHIND);
    const last = Math.min(text.length, from + Math.min(Utf16Limit.Units, this.#maxSteps));
    let units = FEW_UNITS;
    if (this.#longReadsLeft > 0) {
      this.#longReadsLeft--;
      units = MANY_UNITS;
    }
    for (;;) {
      const to = Math.min(last, start + units);
      room.fill(text, from, to);
      const mode = to < text.length ? request | Mode.CutAfter : request;
      const count = this.#call(room, address, mode, from, start, to, limit);
      if (count !== -Utf16Reply.NeedsText || to === last) return count;
      if (units === FEW_UNITS) this.#longReadsLeft = LONG_READS;
      units = Math.max(MANY_UNITS, units * GROWTH);
    }
  }

  #call(
    { wasm, search }: Room,
    address: Address,
    request: Request,
    from: number,
    start: number,
    to: number,
    limit: number,
  ): number {
    let count: number;
    try {
      count = search(address, request, from, start, to, limit, this.#maxSteps);
    } catch (error) {
      throw wasm.abandon(error);
    }
    this.#program.afterSearch(wasm);
    return count;
  }
}
