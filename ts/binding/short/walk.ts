/**
 * Walks a `Table` over a string where it lies, and logs the transitions that trace.ts needs.
 *
 * A step here costs no more than copying its character into Wasm would, so only a transition that is not yet
 * known takes a call. The walk gives way to the other engines at a surrogate pair, and when its steps are spent.
 */

import { NONE, TransitionFlag } from "../../abi/index.js";
import { charCodeAt, indexOf, lengthOf, substring } from "../strings.js";
import { columnOf, Layout, wideColumn, type Table } from "./table.js";

/** What a look-ahead costs apart from the units that it reads, in steps. */
const STEPS_PER_QUESTION = 4;
/** The same for a skip, which then reads this many units in the time of a step, or more. */
const STEPS_PER_SKIP = 12;
const UNITS_PER_SKIPPED_STEP = 16;
/** In steps, either way. */
const MAX_SKIP_CREDIT = 256;

/** The flags of a transition that cannot be taken as it is. A walk that ends with one has given way. */
export const PENDING =
  Layout.Unknown | TransitionFlag.Asks | TransitionFlag.Skips | TransitionFlag.GivesWay;

// What a walk is to find out, as the flags of the transitions that it must heed.
/** Whether there is a match, which the last transition tells. */
export const FOR_ANY_MATCH = PENDING | TransitionFlag.Stop | TransitionFlag.Match;
/** Where the preferred match ends. */
export const FOR_END = PENDING | TransitionFlag.Stop | TransitionFlag.MayEnd;
/** That, and the way to it. */
export const FOR_PATH = FOR_END | TransitionFlag.Logged;

/** An entry of the log. */
export enum Logged {
  At,
  Note,
  Words,
}

/** No walk may be given more. */
export const MAX_STEPS = 1 << 14;
/** The transitions that were heeded. */
export const log = /* @__PURE__ */ new Int32Array(Logged.Words * (MAX_STEPS + 1));

/** The one walk that is under way. */
export const walker = {
  stepsLeft: 0,
  /** Where in the log the match is, or `NONE`. */
  match: NONE,
  /** Where in the log the last transition is, and its row and column. */
  last: 0,
  row: 0,
  column: 0,
};

/** Walks from the state that the row `start` leads to, and returns the action of the last transition. */
export function walk(table: Table, text: string, at: number, start: number, heed: number): number {
  const behind = at > 0 && table.looksBehind ? columnBefore(table, text, at) : table.edge;
  const first = table.cells[start + behind + Layout.Action];
  // A start that is known has no flags.
  if (first !== 0)
    return fill(table, text, at - 1, start, behind) ? walk(table, text, at, start, heed) : first;
  walker.match = NONE;
  const last = run(table, text, at, table.cells[start + behind], heed, 0);
  return (last & PENDING) === 0 ? last : resume(table, text, last, heed);
}

/**
 * The same from the state `row`, up to the first pending transition. It logs from `last` on.
 * `| 0` lets V8 add with no check.
 */
function run(
  table: Table,
  text: string,
  at: number,
  row: number,
  heed: number,
  last: number,
): number {
  const { cells } = table;
  const length = lengthOf(text);
  const spentAt = (at + walker.stepsLeft) | 0;
  const end = spentAt < length ? spentAt : length;
  for (at |= 0, row |= 0, heed |= 0, last |= 0; ; at = (at + 1) | 0) {
    // Most steps need only this inner loop.
    let unit = 0;
    for (; at < end; at++) {
      unit = charCodeAt(text, at);
      if (unit > 0xff) break;
      const cell = (row + cells[unit]) | 0;
      if ((cells[(cell + Layout.Action) | 0] & heed) !== 0) break;
      row = cells[cell];
    }
    let column;
    if (at >= end) column = at < spentAt ? table.edge : Layout.Halt;
    else column = unit > 0xff ? wideColumn(table, unit) : cells[unit];
    const cell = (row + column) | 0;
    const action = cells[(cell + Layout.Action) | 0];
    if ((action & heed) !== 0) {
      log[last + Logged.At] = at;
      log[(last + Logged.Note) | 0] = action >> Layout.NoteShift;
      if ((action & TransitionFlag.MayEnd) !== 0) walker.match = last;
      if ((action & heed & FOR_ANY_MATCH) !== 0) {
        walker.stepsLeft = (spentAt - at - 1) | 0;
        walker.last = last;
        walker.row = row;
        walker.column = column;
        return action;
      }
      last = (last + Logged.Words) | 0;
    }
    row = cells[cell];
  }
}

/** Takes the walk past pending transitions, of which the first has `action`. */
function resume(table: Table, text: string, action: number, heed: number): number {
  while ((action & PENDING) !== 0 && walker.stepsLeft >= 0) {
    const { last, column } = walker;
    let at = log[last + Logged.At];
    let { row } = walker;
    if ((action & TransitionFlag.Asks) !== 0) row = ask(table, text, at, row + column);
    else if ((action & TransitionFlag.Skips) !== 0) at = skip(table, text, at, row + column);
    else if (!fill(table, text, at, row, column)) break;
    if (row === NONE) break;
    action = run(table, text, at, row, heed, last);
  }
  return action;
}

/** Runs the look-ahead that `cell` asks about. Returns the row of the same state with the answer assumed, or `NONE`. */
function ask(table: Table, text: string, at: number, cell: number): number {
  const { last, match } = walker;
  walker.stepsLeft -= STEPS_PER_QUESTION;
  let answer = run(table, text, at, log[last + Logged.Note], FOR_ANY_MATCH, last);
  if ((answer & PENDING) !== 0) answer = resume(table, text, answer, FOR_ANY_MATCH);
  if ((answer & PENDING) !== 0) return NONE;
  walker.match = match;
  // A question has a column for no and one for yes.
  const question = table.cells[cell];
  const column = columnOf(answer & TransitionFlag.Match);
  fill(table, text, at, question, column);
  return table.cells[question + column + Layout.Action] === 0
    ? table.cells[question + column]
    : NONE;
}

/** The position of the next unit that leaves the state of `cell`, or as far as the steps reach. */
function skip(table: Table, text: string, at: number, cell: number): number {
  const action = table.cells[cell + Layout.Action];
  const reach = at + 1 + UNITS_PER_SKIPPED_STEP * walker.stepsLeft;
  const within = reach < lengthOf(text) ? substring(text, 0, reach) : text;
  const found = indexOf(within, String.fromCharCode(action >> Layout.NoteShift), at + 1);
  const end = found < 0 ? lengthOf(within) : found;
  walker.stepsLeft -= STEPS_PER_SKIP + (((end - at) / UNITS_PER_SKIPPED_STEP) | 0);
  table.skipCredit = Math.min(MAX_SKIP_CREDIT, table.skipCredit + end - at - STEPS_PER_SKIP);
  if (table.skipCredit < -MAX_SKIP_CREDIT) {
    // Its runs are too short to pay, so from now on this transition is an ordinary one.
    table.cells[cell + Layout.Action] = action & TransitionFlag.Match;
    table.skipCredit >>= 1;
  }
  return end;
}

/** Adds what the table lacks for the transition on the unit at `at`. Returns false if there is nothing to add. */
function fill(table: Table, text: string, at: number, row: number, column: number): boolean {
  if (table.cells[row + column + Layout.Action] !== (Layout.Unknown as number)) return false;
  if (column === (Layout.Halt as number)) return table.learn(charCodeAt(text, at));
  walker.stepsLeft -= table.compute(row, column);
  return true;
}

function columnBefore(table: Table, text: string, at: number): number {
  const unit = charCodeAt(text, at - 1);
  return unit > 0xff ? wideColumn(table, unit) : table.cells[unit];
}
