/** Follows the thread that matched back through the log of a walk, for the start of the match and for its groups. */

import { CaptureRecord, NONE } from "../../abi/index.js";
import { TRANSIENT_WORDS, transientWords } from "../transient.js";
import type { Table } from "./table.js";
import { FOR_PATH, log, Logged, PENDING, walk, walker } from "./walk.js";

/** What it costs to trace a transition back and save its slots, in steps. */
const STEPS_PER_SAVE = 3;

/** A record has its pattern, then a link for the match, then one for each thread. A link is a thread and its saves. */
const MATCH_LINK = 1;
const THREAD_LINKS = 3;
const NO_SAVES = 0;
/** In the slots, where `NONE` stands for a reset. */
const UNSEEN = -2;

/** The slots of the match that is being traced. Of a lexer's hundred groups one takes part, so only those from `seen.from` to `seen.to` are read. */
const slots = /* @__PURE__ */ new Int32Array(TRANSIENT_WORDS).fill(UNSEEN);
const seen = { from: TRANSIENT_WORDS, to: 0 };

/** The index of the pattern that matched. */
export function patternOf({ lists }: Table): number {
  return lists[log[walker.match + Logged.Note]];
}

/** Where the match of a walk from `start` begins. */
export function traceStart({ lists }: Table, start: number): number {
  for (let entry = walker.match, link = MATCH_LINK; entry >= 0; entry -= Logged.Words) {
    const thread = lists[log[entry + Logged.Note] + link];
    if (thread === NONE) return log[entry + Logged.At];
    link = THREAD_LINKS + 2 * thread;
  }
  return start;
}

/** The same, and keeps its slots. Going backward, the first save of a slot is the one that counts. */
export function traceSlots({ lists }: Table, start: number): number {
  let { from, to } = seen;
  for (let entry = walker.match, place = MATCH_LINK; entry >= 0; entry -= Logged.Words) {
    const at = log[entry + Logged.At];
    const link = log[entry + Logged.Note] + place;
    let list = lists[link + 1];
    if (list !== NO_SAVES) {
      walker.stepsLeft -= STEPS_PER_SAVE;
      for (let save = lists[list]; save !== NONE; save = lists[++list]) {
        const slot = save < 0 ? -2 - save : save;
        if (slots[slot] === UNSEEN) slots[slot] = save < 0 ? NONE : at;
        if (slot < from) from = slot;
        if (slot > to) to = slot;
      }
    }
    const thread = lists[link];
    if (thread === NONE) {
      start = at;
      break;
    }
    place = THREAD_LINKS + 2 * thread;
  }
  seen.from = from;
  seen.to = to;
  return start;
}

/** Runs each look-ahead with groups once more, where it was last used, and keeps its slots too. Returns false if that gives way. */
export function traceGroupsAhead(table: Table, text: string, matched: number): boolean {
  let isDone = false;
  try {
    for (const { pattern, firstSlot, start } of table.groupsAhead) {
      // A start with no end notes that place.
      const at = slots[firstSlot];
      if (pattern !== matched || at < 0 || slots[firstSlot + 1] >= 0) continue;
      if ((walk(table, text, at, start, FOR_PATH) & PENDING) !== 0) return false;
      for (let slot = firstSlot; slot <= seen.to; slot++)
        if (slot === firstSlot || slots[slot] === NONE) slots[slot] = UNSEEN;
      traceSlots(table, at);
    }
    isDone = true;
    return true;
  } finally {
    if (!isDone) writeSlots(0);
  }
}

/** Moves the slots that were kept to the `CaptureRecord` at `record`, and returns how many it has. */
export function writeSlots(record: number): number {
  const from = seen.from > seen.to ? 0 : seen.from & ~1;
  const count = seen.from > seen.to ? 0 : (seen.to | 1) + 1 - from;
  transientWords[record + CaptureRecord.FirstSlot] = from;
  transientWords[record + CaptureRecord.SlotCount] = count;
  for (let index = 0; index < count; index++) {
    const offset = slots[from + index];
    // Both `UNSEEN` and `NONE` become `NONE`, with no branch.
    transientWords[record + CaptureRecord.Words + index] = offset | (offset >> 31);
    slots[from + index] = UNSEEN;
  }
  seen.from = slots.length;
  seen.to = 0;
  return count;
}
