/**
 * The lines of a corpus that a search selects. Workers send three numbers for each run of them, and the text of a
 * line is fetched only when it is to be shown.
 */

import { LineStatus, variant } from "../abi/index.js";
import { checkCount } from "../core/check.js";
import { outOfTime } from "../errors.js";
import { failure } from "../lines/line-scanner.js";
import { queryOf, SEARCHER_KEYS, type LineRules, type LineSearch } from "../lines/query.js";
import { CANCEL_KEYS } from "../lines/cancel.js";
import { unpackError } from "../parallel/errors.js";
import type { Workers } from "../parallel/workers.js";
import type { LinePatterns } from "../lines/query-definition.js";
import type { Origin } from "./parts.js";
import { BYTES, HEAD_WORDS, LINES, MATCHED_LINES, RECORD_WORDS, STATUS, TIME } from "./protocol.js";
import { RUN_COUNT, RUN_INDEX, RUN_WORDS, type Selected, type Service } from "./protocol.js";
import { packQuery, timeLimitOf } from "./sent-query.js";
import { inRounds } from "./rounds.js";
import { stillWanted, type PieceAt, type Shard } from "./shards.js";
import { eventsIn, type PieceHits } from "./slice.js";
import { checkRange, inScope, progressReporter, type Call } from "./calls.js";
import type { Progress, Selection, SelectOptions } from "./types.js";

/** A selection has single lines, and no context. */
const OF_EVENTS_ONLY = ["before", "after", "passthru", "acrossLines"];
export const SELECT_KEYS = [...SEARCHER_KEYS, ...CANCEL_KEYS, "maxResults", "onProgress"].filter(
  (key) => !OF_EVENTS_ONLY.includes(key),
);

let lastCall = 0;

export async function select(
  shards: readonly Shard[],
  patterns: LinePatterns,
  options: SelectOptions,
  call: Call,
): Promise<Selection> {
  const { maxResults = Infinity } = options;
  const report = progressReporter(options, call.scope);
  const query = queryOf(patterns, options);
  const tally = new Tally(query.rules, checkCount("maxResults", maxResults));
  const maxCount = Math.min(query.rules.maxCount, maxResults);
  const sent = packQuery({ ...query, rules: { ...numbersOnly(query.rules), maxCount } });
  // A bad pattern is an error even where there is nothing to search.
  if (shards.length === 0) await call.workers.run((it) => it.select(sent, []), call.scope);
  const [time, limit] = [{ call: ++lastCall, spent: 0 }, timeLimitOf(query)];
  const wanted = stillWanted(shards, () => tally.finished);
  const results = inRounds(wanted, call, async (service, pieces): Promise<Unread> => {
    const found = await service.select(sent, pieces, time);
    for (let at = TIME; at < found.heads.length; at += HEAD_WORDS) time.spent += found.heads[at];
    if (time.spent > limit) call.scope.end(outOfTime(limit));
    return { ...found, piece: 0, word: 0 };
  });
  for await (const [shard, unread] of results) {
    tally.add(shard, unread);
    report(tally.progress);
    if (tally.count === maxResults) break;
  }
  return selectionOf(tally, query, call.workers);
}

function numbersOnly(rules: LineRules): LineRules {
  return { ...rules, report: "runs", binary: rules.binary === "text" ? "ignore" : rules.binary };
}

/** It is plain data and a function, so that it works behind the proxies of Vue and Svelte. */
function selectionOf(tally: Tally, query: LineSearch, workers: Workers<Service>): Selection {
  const { count, pieces, errors } = tally;
  const sources = tally.sources
    .filter(({ count }) => count > 0)
    .map((source) => {
      const { name, sourceId } = source.origin;
      return { sourceId, name, count: source.count, lineNumbers: lineNumbersOf(source) };
    });
  return {
    count,
    sources,
    errors,
    slice: (from, to, options = {}) =>
      inScope(options, CANCEL_KEYS, workers, (scope) => {
        checkRange(from, to, 0);
        return eventsIn(pieces, from, Math.min(to, count), query, { workers, scope });
      }),
  };
}

function lineNumbersOf({ pieces, count }: SourceTally): Uint32Array {
  const numbers = new Uint32Array(count);
  let filled = 0;
  for (const hits of pieces) {
    expand(hits, numbers.subarray(filled, (filled += hits.count)));
  }
  return numbers;
}

function expand({ runs, firstLine }: PieceHits, numbers: Uint32Array): void {
  for (let at = 0, filled = 0; filled < numbers.length; at += RUN_WORDS) {
    const end = Math.min(numbers.length, filled + runs[at + RUN_COUNT]);
    for (let line = firstLine + runs[at + RUN_INDEX]; filled < end;) numbers[filled++] = line++;
  }
}

/** The results of a task, with the next piece to be read and where its runs begin. */
interface Unread extends Selected {
  piece: number;
  word: number;
}

interface SourceTally {
  readonly origin: Origin;
  readonly pieces: PieceHits[];
  count: number;
  /** Those of the pieces so far. */
  lines: number;
  bytes: number;
  isDone: boolean;
}

/** Adds up the results of the tasks, which come in the order of the sources. */
class Tally {
  count = 0;
  readonly pieces: PieceHits[] = [];
  readonly sources: SourceTally[] = [];
  readonly errors: Selection["errors"] = [];
  readonly #rules: LineRules;
  readonly #maxResults: number;
  #bytesSearched = 0;

  constructor(rules: LineRules, maxResults: number) {
    this.#rules = rules;
    this.#maxResults = maxResults;
  }

  /** The source in hand, if no more of it is wanted. */
  get finished(): Origin | undefined {
    const source = this.sources.at(-1);
    return source?.isDone ? source.origin : undefined;
  }

  get progress(): Progress {
    const unfinished = this.sources.at(-1)?.isDone === false ? 1 : 0;
    return {
      bytesSearched: this.#bytesSearched,
      sourcesSearched: this.sources.length - unfinished,
    };
  }

  add(shard: Shard, unread: Unread): void {
    const first = unread.piece;
    for (const part of shard.parts) {
      if (this.count === this.#maxResults) return;
      const source = this.#turnTo(part.origin);
      if (part.piece === undefined) {
        this.#fail(source, part.error);
        continue;
      }
      if (!source.isDone) this.#addPiece(source, { shard, index: unread.piece - first }, unread);
      source.isDone ||= part.isLast;
      unread.word += unread.heads[unread.piece++ * HEAD_WORDS + RECORD_WORDS];
    }
  }

  #addPiece(
    source: SourceTally,
    place: PieceAt,
    { heads, runs, errors, piece, word }: Unread,
  ): void {
    const head = piece * HEAD_WORDS;
    const room = Math.min(this.#rules.maxCount - source.count, this.#maxResults - this.count);
    const count = Math.min(room, heads[head + MATCHED_LINES]);
    if (count > 0) {
      const hits: PieceHits = {
        ...place,
        origin: source.origin,
        runs: runs.subarray(word, word + heads[head + RECORD_WORDS]),
        count,
        firstIndex: this.count,
        firstLine: source.lines + 1,
        firstOffset: source.bytes,
      };
      source.pieces.push(hits);
      this.pieces.push(hits);
    }
    source.count += count;
    this.count += count;
    source.lines += heads[head + LINES];
    source.bytes += heads[head + BYTES];
    this.#bytesSearched += heads[head + BYTES];
    const [status, error] = [variant<LineStatus>(heads[head + STATUS]), errors.get(piece)];
    if (count === room || status === LineStatus.Finished) source.isDone = true;
    else if (error !== undefined) this.#fail(source, unpackError(error));
    else if (status > LineStatus.Finished)
      this.#fail(source, failure(status, this.#rules, source.bytes, source.lines + 1));
  }

  #turnTo(origin: Origin): SourceTally {
    const last = this.sources.at(-1);
    if (last?.origin === origin) return last;
    const source = { origin, pieces: [], count: 0, lines: 0, bytes: 0, isDone: false };
    this.sources.push(source);
    return source;
  }

  #fail(source: SourceTally, error: Error): void {
    const { sourceId, name } = source.origin;
    this.errors.push({ sourceId, name, error });
    source.isDone = true;
  }
}
