/** Answers a request by walks of a `Table`, in the walker's `stepsLeft`. `undefined` means that a walk gave way. */

import { CaptureRecord, Goal, Mode, NONE, TransitionFlag } from "../../abi/index.js";
import { EXISTS, NO_RESULTS, type Request, type Results } from "../results.js";
import { lengthOf } from "../strings.js";
import { recordWords, transient, TRANSIENT_WORDS, transientWords } from "../transient.js";
import type { Table } from "./table.js";
import { patternOf, traceGroupsAhead, traceSlots, traceStart, writeSlots } from "./trace.js";
import { FOR_ANY_MATCH, FOR_END, FOR_PATH, log, Logged, PENDING, walk, walker } from "./walk.js";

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

/** Up to `limit` records, of patterns that have at most `groups` groups. */
export function findRecords(
  table: Table,
  text: string,
  at: number,
  request: Request,
  limit: number,
  groups: number,
): Results | undefined {
  const isAnchored = (request & Mode.Anchored) !== 0;
  const hasGroups = (request & Mode.Goal) === (Goal.Captures as Request);
  const start = isAnchored ? table.anchoredStart : table.start;
  const heed = isAnchored && !hasGroups ? FOR_END : FOR_PATH;
  let count = 0;
  let written = 0;
  for (let lastEnd = NONE; at <= lengthOf(text);) {
    if ((walk(table, text, at, start, heed) & PENDING) !== 0) return undefined;
    walker.stepsLeft -= walker.last;
    if (walker.match === NONE) break;
    if (written + CaptureRecord.Words + 2 * groups > TRANSIENT_WORDS) return undefined;
    const end = log[walker.match + Logged.At];
    if (end !== lastEnd || (request & Mode.Touching) !== 0) {
      if (hasGroups) at = traceSlots(table, at);
      else if (!isAnchored) at = traceStart(table, at);
      // Every other record is a prefix of this one.
      const pattern = patternOf(table);
      transientWords[written + CaptureRecord.Start] = at;
      transientWords[written + CaptureRecord.End] = end;
      transientWords[written + CaptureRecord.Pattern] = pattern;
      if (hasGroups) {
        if (table.groupsAhead.length > 0 && !traceGroupsAhead(table, text, pattern))
          return undefined;
        written += writeSlots(written);
      }
      written += recordWords(request);
      if (++count === limit) break;
    }
    // How an anchored iteration steps on from an empty match is for the driver to say.
    if (at === end && isAnchored) return undefined;
    at = at === end ? end + 1 : end;
    lastEnd = end;
  }
  transient.count = count;
  transient.end = written;
  return count === 0 ? NO_RESULTS : transient;
}
