/** Makes events of some lines of a selection, by searching just those lines again. */

import { LineKind, LineRecord } from "../abi/index.js";
import { kindOf, nextRecord } from "../lines/batch.js";
import { lineEvent } from "../lines/events.js";
import { GroupFinder } from "../lines/group-finder.js";
import { LineRecords } from "../lines/line-records.js";
import type { LineSearch } from "../lines/query.js";
import { unpackError } from "../parallel/errors.js";
import type { Call } from "./calls.js";
import type { Origin } from "./parts.js";
import {
  HEAD_WORDS,
  RECORD_WORDS,
  RUN_COUNT,
  RUN_INDEX,
  RUN_START,
  RUN_WORDS,
} from "./protocol.js";
import type { PartOfRun, Rows } from "./protocol.js";
import { packQuery } from "./sent-query.js";
import { runOnShards, type PieceAt, type Shard } from "./shards.js";
import { fromSource } from "./stitch.js";
import type { PoolLineEvent } from "./types.js";

/** Selected lines of one piece. */
export interface PieceHits extends PieceAt {
  readonly origin: Origin;
  /** Only their first `count` lines are selected. */
  readonly runs: Uint32Array;
  readonly count: number;
  /** How many lines of the selection come before these. */
  readonly firstIndex: number;
  /** Where in its source the piece begins. */
  readonly firstLine: number;
  readonly firstOffset: number;
}

/** What is wanted of a piece. */
interface Wanted {
  readonly hits: PieceHits;
  readonly parts: (PartOfRun & { readonly lineNumber: number })[];
}

export async function eventsIn(
  all: readonly PieceHits[],
  from: number,
  to: number,
  query: LineSearch,
  call: Call,
): Promise<PoolLineEvent[]> {
  const binary = query.rules.binary === "convert" ? "convert" : "ignore";
  const sent = packQuery({ ...query, rules: { ...query.rules, binary } });
  const finder = new GroupFinder(query);
  const tasks = Array.from(byShard(all, from, to), async ([shard, wanted]) => {
    const [only, parts] = [wanted.map(({ hits }) => hits.index), wanted.map(({ parts }) => parts)];
    const rows = await runOnShards(
      [shard],
      call,
      (it, held) => it.searchAt(sent, held, parts),
      only,
    );
    return eventsOf(wanted, rows, finder);
  });
  const events: PoolLineEvent[] = [];
  for (const group of await Promise.all(tasks)) {
    for (const event of group) {
      events.push(event);
      if (call.scope.isPauseDue()) await call.scope.pause();
    }
  }
  return events;
}

/** The selected lines from one index up to another. */
function byShard(all: readonly PieceHits[], from: number, to: number): Map<Shard, Wanted[]> {
  const groups = new Map<Shard, Wanted[]>();
  for (const hits of all) {
    const [first, end] = [
      Math.max(0, from - hits.firstIndex),
      Math.min(hits.count, to - hits.firstIndex),
    ];
    if (first >= end) continue;
    const group = groups.get(hits.shard) ?? [];
    group.push({ hits, parts: partsOf(hits, first, end) });
    groups.set(hits.shard, group);
  }
  return groups;
}

function partsOf({ runs, firstLine }: PieceHits, from: number, to: number): Wanted["parts"] {
  const parts = [];
  for (let at = 0, index = 0; index < to; index += runs[at + RUN_COUNT], at += RUN_WORDS) {
    const skip = Math.max(0, from - index);
    const take = Math.min(runs[at + RUN_COUNT], to - index) - skip;
    const lineNumber = firstLine + runs[at + RUN_INDEX] + skip;
    if (take > 0) parts.push({ start: runs[at + RUN_START], skip, take, lineNumber });
  }
  return parts;
}

/** The rows have a record for each line, and under `binary: "convert"` perhaps one for a NUL. */
function* eventsOf(wanted: Wanted[], rows: Rows, finder: GroupFinder): Generator<PoolLineEvent> {
  const [{ words }, starts] = [rows, rows.starts.values()];
  for (const error of rows.errors.values()) throw unpackError(error);
  let [head, packed] = [0, 0];
  for (const { hits, parts } of wanted) {
    const records = new LineRecords(rows, hits.origin.type, finder);
    let at = head + HEAD_WORDS;
    head = at + words[head + RECORD_WORDS];
    for (const { take, lineNumber } of parts) {
      let byteOffset = hits.firstOffset + (starts.next().value ?? 0);
      for (let taken = 0; taken < take && at < head; at = nextRecord(words, at)) {
        if (kindOf(words, at) !== LineKind.Match) continue;
        const event = lineEvent("match", lineNumber + taken++, byteOffset, records, at, packed);
        yield fromSource(event, hits.origin);
        const length = words[at + LineRecord.End] - words[at + LineRecord.Start];
        [byteOffset, packed] = [byteOffset + length, packed + length];
      }
    }
  }
}
