/**
 * The table of the DFA in crate/src/dfa/utf16. The engine computes each transition when a walk first needs it, and it is
 * kept here, in plain arrays of small integers. V8 reads those with half the checks of a view of Wasm's memory.
 *
 * ```text
 * cells:  | the column of each unit below 256 | a row | a row | …
 * a row:  | the column that halts | a column for each symbol |
 * ```
 *
 * A column has two cells: the next row, and an action, which is the transition's note above its flags. They are kept apart so
 * that a step need not wait for a shift. A row is the index of its first cell.
 */

import {
  LookAheadRecord,
  StartState,
  TableRecord,
  TransitionFlag,
  TransitionRecord,
} from "../../abi/index.js";
import { instance, type Instance } from "../instance.js";
import type { LoadedProgram } from "../loaded.js";

export enum Layout {
  /** The units in a page of columns. The first page begins `cells`. */
  Page = 256,
  /** A column whose transitions stay unknown, so that a walk stops there: on a unit that has no column yet, and when its steps are spent. */
  Halt = 0,
  /** Where in a column its action is. */
  Action = 1,
  /** A flag beside those of `TransitionFlag`: the transition is not computed yet. */
  Unknown = 0x80,
  NoteShift = 8,
}

/** What an element of an array takes in Node. Browsers take half. */
const BYTES_PER_CELL = 8;
/** Computing a transition is charged at a fraction of its cost, since it is done once. */
const VISITS_PER_STEP = 8;

export interface TableOwner extends LoadedProgram {
  /** Notes that its table takes this much more memory. */
  grow(bytes: number): void;
}

/** A look-ahead with groups. */
interface LookAhead {
  readonly pattern: number;
  readonly firstSlot: number;
  readonly start: number;
}

/** It must be dropped when the program's caches in Wasm are freed. */
export class Table {
  readonly cells: number[] = [];
  /** The records that notes point to, and their lists of saves. crate/src/dfa/utf16/step.rs has their layout. */
  readonly lists: number[] = [];
  /** For each page of units, its one column negated, or else where in this array its columns are. Empty until one is needed. */
  readonly pages: number[] = [];
  /** The column for either end of the string. */
  readonly edge: number;
  /** The rows that start a search. Their columns stand for the unit behind it, which matters only if it `looksBehind`. */
  readonly start: number;
  readonly anchoredStart: number;
  readonly looksBehind: boolean;
  /** The outer come first. */
  readonly groupsAhead: LookAhead[] = [];
  /** The steps that skips have saved of late. */
  skipCredit = 0;
  readonly #countsCodeUnits: boolean;
  readonly #blankRow: number[] = [];
  readonly #program: TableOwner;

  /** `undefined` if the program can have none. */
  static open(program: TableOwner): Table | undefined {
    const address = program.load();
    const wasm = instance();
    const exists = wasm.call((exports) => exports.tableOpen(address)) !== 0;
    return exists ? new Table(program, wasm) : undefined;
  }

  private constructor(program: TableOwner, wasm: Instance) {
    const { words, start, end } = wasm.results(1);
    this.#program = program;
    const width = columnOf(words[start + TableRecord.Symbols]);
    while (this.#blankRow.length < width) this.#blankRow.push(0, Layout.Unknown);
    this.edge = columnOf(words[start + TableRecord.Edge]);
    this.start = this.#rowOf(StartState.Anywhere);
    this.anchoredStart = this.#rowOf(StartState.Anchored);
    this.looksBehind = words[start + TableRecord.LooksBehind] !== 0;
    this.#countsCodeUnits = words[start + TableRecord.CountsCodeUnits] !== 0;
    for (let at = start + TableRecord.Words; at < end; at += LookAheadRecord.Words) {
      this.groupsAhead.push({
        pattern: words[at + LookAheadRecord.Pattern],
        firstSlot: words[at + LookAheadRecord.Slot],
        start: this.#rowOf(words[at + LookAheadRecord.Start]),
      });
    }
    this.#appendPage(this.cells, 0);
    this.#addRows(words[start + TableRecord.States]);
    program.grow(BYTES_PER_CELL * this.cells.length);
  }

  /** Computes an unknown transition. Returns what that cost, in steps of a walk. */
  compute(row: number, column: number): number {
    const { cells, lists } = this;
    const before = cells.length + lists.length;
    const state = ((row - Layout.Page) / this.#blankRow.length) | 0;
    const address = this.#program.load();
    const wasm = instance();
    const symbol = (column >> 1) - 1;
    wasm.call((exports) => exports.tableTransition(address, state, symbol, lists.length));
    const { words, resultsAt: at } = wasm;
    const flags = words[at + TransitionRecord.Flags];
    const note = words[at + TransitionRecord.Note];
    const visits = words[at + TransitionRecord.Visits];
    this.#addRows(words[at + TransitionRecord.States]);
    cells[row + column] = this.#rowOf(words[at + TransitionRecord.Next]);
    cells[row + column + Layout.Action] =
      ((flags & TransitionFlag.Asks ? this.#rowOf(note) : note) << Layout.NoteShift) | flags;
    wasm.appendResults(lists, TransitionRecord.Words);
    this.#program.grow(BYTES_PER_CELL * (cells.length + lists.length - before));
    this.#program.afterSearch(wasm);
    return (visits / VISITS_PER_STEP) | 0;
  }

  /** Finds the column of a unit whose column is `Layout.Halt`. Returns false for a surrogate that may be half a character. */
  learn(unit: number): boolean {
    if ((unit & 0xf800) === 0xd800 && !this.#countsCodeUnits) return false;
    const { pages } = this;
    const before = pages.length;
    if (before === 0)
      for (let first = 0; first <= 0xffff; first += Layout.Page) pages.push(Layout.Halt);
    const first = pages.length;
    this.#appendPage(pages, unit & ~0xff);
    const isUniform = pages.slice(first).every((column) => column === pages[first]);
    pages[unit >> 8] = isUniform ? -pages[first] : first;
    if (isUniform) pages.length = first;
    this.#program.grow(BYTES_PER_CELL * (pages.length - before));
    return true;
  }

  #appendPage(columns: number[], firstUnit: number): void {
    const address = this.#program.load();
    const wasm = instance();
    wasm.call((exports) => exports.tableSymbols(address, firstUnit));
    const { words, resultsAt } = wasm;
    for (let unit = 0; unit < (Layout.Page as number); unit++)
      columns.push(columnOf(words[resultsAt + unit]));
  }

  #addRows(states: number): void {
    while (this.cells.length < this.#rowOf(states)) this.cells.push(...this.#blankRow);
  }

  #rowOf(state: number): number {
    return Layout.Page + this.#blankRow.length * state;
  }
}

export function columnOf(symbol: number): number {
  return 2 * (symbol + 1);
}

/** The column of a unit beyond the first page. */
export function wideColumn({ pages }: Table, unit: number): number {
  if (pages.length === 0) return Layout.Halt;
  const page = pages[unit >> 8];
  return page > 0 ? pages[page + (unit & 0xff)] : -page | 0;
}
