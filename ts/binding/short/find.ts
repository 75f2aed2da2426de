/** Answers a request by walks of a `Table`, in the walker's `stepsLeft`. `undefined` means that a walk gave way. */

import { CaptureRecord, Goal, Mode, NONE, TransitionFlag } from "../../abi/index.js";
import { EXISTS, NO_RESULTS, type Request, type Results } from "../results.js";
import { lengthOf } from "../strings.js";
import { recordWords, transient, TRANSIENT_WORDS, transientWords } from "../transient.js";
import type { Table } from "./table.js";
import { patternOf, traceGroupsAhead, traceSlots, traceStart, writeSlots } from "./trace.js";
import { FOR_ANY_MATCH, FOR_END, FOR_PATH, log, Logged, PENDING, walk, walker } from "./walk.js";

/** Whether a record with this many groups fits at `record`. */
export function hasRoom(record: number, groups: number): boolean {
  return record + CaptureRecord.Words + 2 * groups <= TRANSIENT_WORDS;
}

export function findAny(
  table: Table,
  text: string,
  at: number,
  request: Request,
): Results | undefined {
  const start = (request & Mode.Anchored) === 0 ? table.start : table.anchoredStart;
  const last = walk(table, text, at, start, FOR_ANY_MATCH);
  if ((last & PENDING) !== 0) return undefined;
  return (last & TransitionFlag.Match) === 0 ? NO_RESULTS : EXISTS;
}

/** The next match. Its record is written at `record`, where there must be room. Every other kind is a prefix of a `CaptureRecord`. */
export function findNext(
  table: Table,
  text: string,
  at: number,
  request: Request,
  record: number,
): Results | undefined {
  const isAnchored = (request & Mode.Anchored) !== 0;
  const hasGroups = (request & Mode.Goal) === (Goal.Captures as Request);
  const start = isAnchored ? table.anchoredStart : table.start;
  const heed = isAnchored && !hasGroups ? FOR_END : FOR_PATH;
  if ((walk(table, text, at, start, heed) & PENDING) !== 0) return undefined;
  // Logging a transition and tracing it back cost about a step for each of its words.
  walker.stepsLeft -= walker.last;
  if (walker.match === NONE) return NO_RESULTS;
  const pattern = patternOf(table);
  transientWords[record + CaptureRecord.End] = log[walker.match + Logged.At];
  transientWords[record + CaptureRecord.Pattern] = pattern;
  if (hasGroups) at = traceSlots(table, at);
  else if (!isAnchored) at = traceStart(table, at);
  transientWords[record + CaptureRecord.Start] = at;
  if (hasGroups && table.groupsAhead.length > 0 && !traceGroupsAhead(table, text, pattern))
    return undefined;
  transient.count = 1;
  transient.end = record + recordWords(request) + (hasGroups ? writeSlots(record) : 0);
  return transient;
}

/** Up to `limit` matches, of patterns that have at most `groups` groups. */
export function findMany(
  table: Table,
  text: string,
  at: number,
  request: Request,
  limit: number,
  groups: number,
): Results | undefined {
  let count = 0;
  let written = 0;
  for (let lastEnd = NONE; at <= lengthOf(text) && count < limit;) {
    if (!hasRoom(written, groups)) return undefined;
    const found = findNext(table, text, at, request, written);
    if (found === undefined) return undefined;
    if (found === NO_RESULTS) break;
    const end = transientWords[written + CaptureRecord.End];
    const isEmpty = end === transientWords[written + CaptureRecord.Start];
    // How an anchored iteration steps on from an empty match is for the driver to say.
    if (isEmpty && (request & Mode.Anchored) !== 0) return undefined;
    if (end !== lastEnd || (request & Mode.Touching) !== 0) {
      written = found.end;
      count++;
    }
    at = isEmpty ? end + 1 : end;
    lastEnd = end;
  }
  transient.count = count;
  transient.end = written;
  return count === 0 ? NO_RESULTS : transient;
}
