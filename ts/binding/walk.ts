/**
 * Walks the table of crate/src/dfa/utf16 over a string where it lies, and traces each match back for its start and
 * its groups.
 *
 * A step here costs no more than copying its character into Wasm would, so only a transition that is not yet
 * known takes a call. The walk gives way to the other engines at a surrogate pair, and when its steps are spent.
 */

import {
  CaptureRecord,
  Goal,
  LookAheadRecord,
  Mode,
  NONE,
  Transition,
  variant,
  WalkLayout,
} from "../abi/index.js";
import { instance } from "./instance.js";
import type { LoadedProgram } from "./loaded.js";
import { EXISTS, NO_RESULTS, type Request, type Results } from "./results.js";
import { charCodeAt, lengthOf } from "./strings.js";
import { recordWords, transient, transientWords } from "./transient.js";

/** No search may be given more. */
export const MAX_STEPS = 1 << 14;
/** What a look-ahead costs apart from the units that it reads, in steps. */
const STEPS_PER_QUESTION = 4;
/** What it costs to log a move that saves slots, to trace it back, and to save them. */
const STEPS_PER_SAVE = 4;
/** Building a transition is charged at a fraction of its cost, since it is done once. */
const VISITS_PER_STEP = 8;

/** What a scan gives in place of an offset, and a look-up in place of a symbol. */
const NO_MATCH = -1;
const GIVES_WAY = -2;

/** A record has its pattern, then a link for the match, then one for each thread. A link is a thread and its saves. */
const MATCH_LINK = 1;
const THREAD_LINKS = 3;
const NO_SAVES = 0;
/** A save has this bit if it unsets its slot. */
const RESET = 1 << 31;

const NO_WORDS = new Int32Array(0);
/** The position and the cell of each transition in which a thread moved. */
const log = new Int32Array(2 * (MAX_STEPS + 1));
/** The same for the thread that matched, with the place of its saves, backward. */
const saves = new Int32Array(log.length + 2);

/** It must be dropped when its table is freed. */
export class TableWalk {
  /** What the last search left of its steps. */
  stepsLeft = 0;
  readonly #program: LoadedProgram & { mostGroups: number };
  /** Wasm's memory. It is empty while the rest is not known, and growing the memory empties it. */
  #words = NO_WORDS;
  // The fields of a `WalkLayout`.
  #cells = 0;
  #notes = 0;
  #anchoredStarts = 0;
  #lists = 0;
  #latin1 = 0;
  #pages = 0;
  #edge = 0;
  #looksBehind = false;
  #countsCodeUnits = false;
  #groupsAhead = 0;
  #groupsAheadEnd = 0;
  /** The cell of the last scan's match, and the length of the log before it. */
  #matchCell = 0;
  #logged = 0;

  constructor(program: LoadedProgram & { mostGroups: number }) {
    this.#program = program;
  }

  /** As `ShortSearches.search`, in at most `stepsLeft`. */
  find(text: string, start: number, request: Request, limit: number): Results | undefined {
    if (this.#words.length === 0 && !this.#extend(NONE)) return undefined;
    const isAnchored = (request & Mode.Anchored) !== 0;
    const starts = isAnchored ? this.#anchoredStarts : 0;
    const goal = variant<Goal>(request & Mode.Goal);
    let count = 0;
    let written = 0;
    for (let lastEnd = NO_MATCH; start <= lengthOf(text);) {
      const end = this.#scan(text, start, starts, goal !== Goal.Exists);
      if (end === NO_MATCH) break;
      if (end === GIVES_WAY) return undefined;
      if (goal === Goal.Exists) return EXISTS;
      if (written + CaptureRecord.Words + 2 * this.#program.mostGroups > transientWords.length)
        return undefined;
      // Every other record is a prefix of this one.
      transientWords[written + CaptureRecord.End] = end;
      transientWords[written + CaptureRecord.Pattern] =
        this.#words[this.#recordOf(this.#matchCell)];
      transientWords[written + CaptureRecord.FirstSlot] = 0;
      transientWords[written + CaptureRecord.SlotCount] = 0;
      start = this.#traceBack(start, end, goal === Goal.Captures ? written : NONE);
      transientWords[written + CaptureRecord.Start] = start;
      if (end !== lastEnd || (request & Mode.Touching) !== 0) {
        if (goal === Goal.Captures && !this.#findGroupsAhead(text, written)) return undefined;
        written += recordWords(request) + transientWords[written + CaptureRecord.SlotCount];
        if (++count === limit) break;
      }
      // How an anchored iteration steps on from an empty match is for the driver to say.
      if (start === end && isAnchored) return undefined;
      start = start === end ? end + 1 : end;
      lastEnd = end;
    }
    transient.count = count;
    transient.end = written;
    return count === 0 ? NO_RESULTS : transient;
  }

  /**
   * Runs from the first state that the row `starts` leads to, and returns where the match ends. With `logs` that is the
   * preferred match, and without it any. `| 0` lets V8 keep a number in a register, and add with no check.
   */
  #scan(text: string, at: number, starts: number, logs: boolean): number {
    const length = lengthOf(text);
    const stops = logs ? Transition.Stop : Transition.Stop | Transition.Match;
    at |= 0;
    const behind = at > 0 && this.#looksBehind ? this.#symbolAt(text, at - 1) : this.#edge;
    let row = this.#follow(starts, behind) | 0;
    let end = NO_MATCH;
    let logged = 0;
    while (row !== GIVES_WAY) {
      const words = this.#words;
      const cells = this.#cells | 0;
      const latin1 = this.#latin1 | 0;
      const from = at;
      const last = Math.min(length, at + this.stepsLeft);
      for (;;) {
        let symbol;
        if (at < last) {
          const unit = charCodeAt(text, at);
          if (unit < 0x100) symbol = words[(latin1 + unit) | 0];
          else if (this.#pages === 0 || (isSurrogate(unit) && !this.#countsCodeUnits)) break;
          else symbol = symbolInPages(words, this.#pages, unit);
        } else if (at < length) break;
        else symbol = this.#edge | 0;
        const entry = words[(((cells + symbol) | 0) + row) | 0];
        if ((entry & 0xff) !== 0) {
          if ((entry & Transition.Pending) !== 0) break;
          if ((entry & Transition.Match) !== 0) {
            end = at;
            if (logs) {
              this.#matchCell = row + symbol;
              this.#logged = logged;
            }
          }
          if ((entry & stops) !== 0) {
            this.stepsLeft -= at - from + 1;
            return end;
          }
          if ((entry & Transition.Moves) !== 0 && logs) {
            log[logged++] = at;
            log[logged++] = row + symbol;
          }
        }
        row = entry >> Transition.RowShift;
        at = (at + 1) | 0;
      }
      this.stepsLeft -= at - from;
      row = this.stepsLeft > 0 ? this.#resolve(text, at, row) | 0 : GIVES_WAY;
    }
    return GIVES_WAY;
  }

  /** The row from which a scan goes on, where `row` has no transition that it can take. */
  #resolve(text: string, at: number, row: number): number {
    const symbol = at < lengthOf(text) ? this.#symbolAt(text, at) : this.#edge;
    const entry = this.#entry(row, symbol);
    if ((entry & Transition.Pending) === 0) return row;
    if ((entry & Transition.Asks) === 0) return GIVES_WAY;
    this.stepsLeft -= STEPS_PER_QUESTION;
    const end = this.#scan(text, at, this.#words[this.#notes + row + symbol], false);
    if (end === GIVES_WAY) return GIVES_WAY;
    return this.#follow(entry >> Transition.RowShift, end === NO_MATCH ? 0 : 1);
  }

  /** Where a column of a start or of a question leads. */
  #follow(row: number, column: number): number {
    const entry = this.#entry(row, column);
    return (entry & Transition.Pending) === 0 ? entry >> Transition.RowShift : GIVES_WAY;
  }

  /** The transition, computed if need be. */
  #entry(row: number, symbol: number): number {
    if (symbol === GIVES_WAY) return Transition.Pending;
    const entry = this.#words[this.#cells + row + symbol];
    if (entry !== (Transition.Unknown as number)) return entry;
    this.#extend(row + symbol);
    return this.#words[this.#cells + row + symbol];
  }

  #symbolAt(text: string, at: number): number {
    const unit = charCodeAt(text, at);
    if (unit < 0x100) return this.#words[this.#latin1 + unit];
    if (isSurrogate(unit) && !this.#countsCodeUnits) return GIVES_WAY;
    if (this.#pages === 0) this.#extend(NONE, true);
    return symbolInPages(this.#words, this.#pages, unit);
  }

  #recordOf(cell: number): number {
    return this.#lists + this.#words[this.#notes + cell];
  }

  /**
   * Follows the thread that matched back through the log, and returns where it began. Its slots are saved in the
   * `CaptureRecord` at `record`, unless that is `NONE`.
   */
  #traceBack(start: number, end: number, record: number): number {
    const words = this.#words;
    let link = this.#recordOf(this.#matchCell) + MATCH_LINK;
    let at = end;
    let saved = 0;
    for (let move = this.#logged; ;) {
      const thread = words[link];
      if (words[link + 1] !== NO_SAVES) {
        saves[saved++] = at;
        saves[saved++] = words[link + 1];
      }
      if (thread === NONE) break;
      if (move === 0) {
        at = start;
        break;
      }
      link = this.#recordOf(log[--move]) + THREAD_LINKS + 2 * thread;
      at = log[--move];
    }
    this.stepsLeft -= STEPS_PER_SAVE * (saved >> 1);
    if (record !== NONE) this.#save(saved, record);
    return at;
  }

  /** Applies the first `saved` words of `saves`, from the last. The record grows up to the last slot that is set. */
  #save(saved: number, record: number): void {
    const words = this.#words;
    const out = transientWords;
    const slots = record + CaptureRecord.Words;
    let count = out[record + CaptureRecord.SlotCount];
    while (saved > 0) {
      let place = this.#lists + saves[--saved];
      const at = saves[--saved];
      for (let save = words[place]; save !== NONE; save = words[++place]) {
        const slot = save & ~RESET;
        for (; count <= slot; count += 2) out[slots + count] = out[slots + count + 1] = NONE;
        out[slots + slot] = (save & RESET) === 0 ? at : NONE;
      }
    }
    out[record + CaptureRecord.SlotCount] = count;
  }

  /** Runs each look-ahead with groups once more, where it was last used. Returns false if that gives way. */
  #findGroupsAhead(text: string, record: number): boolean {
    for (let at = this.#groupsAhead; at < this.#groupsAheadEnd; at += LookAheadRecord.Words) {
      const words = this.#words;
      const slot = words[at + LookAheadRecord.Slot];
      const note = record + CaptureRecord.Words + slot;
      const start = transientWords[note];
      // A start with no end notes that place.
      const wasUsed =
        words[at + LookAheadRecord.Pattern] === transientWords[record + CaptureRecord.Pattern] &&
        slot < transientWords[record + CaptureRecord.SlotCount] &&
        start !== NONE &&
        transientWords[note + 1] === NONE;
      if (!wasUsed) continue;
      transientWords[note] = NONE;
      const end = this.#scan(text, start, words[at + LookAheadRecord.Starts], true);
      if (end === GIVES_WAY) return false;
      this.#traceBack(start, end, record);
    }
    return true;
  }

  /** Has the engine compute a cell, and learns where the table now is. Returns whether there is one. */
  #extend(cell: number, needsPages = this.#pages !== 0): boolean {
    const address = this.#program.load();
    const wasm = instance();
    const exists = wasm.call((exports) => exports.extendTable(address, cell, Number(needsPages)));
    this.#program.afterSearch(wasm);
    if (exists === 0) return false;
    const { words, resultsAt: at } = wasm;
    this.#words = words;
    this.#cells = words[at + WalkLayout.Cells];
    this.#notes = this.#cells + words[at + WalkLayout.ToNote];
    this.#anchoredStarts = words[at + WalkLayout.AnchoredStarts];
    this.#lists = words[at + WalkLayout.Lists];
    this.#latin1 = words[at + WalkLayout.Latin1];
    this.#pages = words[at + WalkLayout.Pages];
    this.#edge = words[at + WalkLayout.Edge];
    this.#looksBehind = words[at + WalkLayout.LooksBehind] !== 0;
    this.#countsCodeUnits = words[at + WalkLayout.CountsCodeUnits] !== 0;
    this.#groupsAhead = words[at + WalkLayout.GroupsAhead];
    this.#groupsAheadEnd =
      this.#groupsAhead + LookAheadRecord.Words * words[at + WalkLayout.GroupsAheadCount];
    this.stepsLeft -= (words[at + WalkLayout.Visits] / VISITS_PER_STEP) | 0;
    return true;
  }
}

function isSurrogate(unit: number): boolean {
  return (unit & 0xf800) === 0xd800;
}

function symbolInPages(words: Int32Array, pages: number, unit: number): number {
  return words[pages + words[pages + (unit >> 6)] + (unit & 63)];
}
