/** Searches one large file on several threads, each a range of its lines. This thread prints. */

import { readSync } from "node:fs";
import { bytesOf } from "../../parallel/packer.js";
import type { CommandWorkers, PrintingJob } from "../workers.js";
import { type AheadSearch, MAX_HELD_BYTES, type Range, type RangeReport } from "./ahead.js";
import type { LargeFile } from "./file-search.js";
import { findSampledNul } from "./input.js";
import type { Pipeline } from "./pipeline.js";
import type { Service } from "./worker.js";

const OWN_BYTES = 512 << 10;
const WORKER_BYTES = 8 << 20;

export class SplitJob implements PrintingJob<Range, RangeReport> {
  readonly bytesOf = bytesOf;
  readonly #file: LargeFile;
  readonly #pipeline: Pipeline;
  readonly #ahead: AheadSearch;
  readonly #workers: CommandWorkers<Service>;
  readonly #probe = Buffer.allocUnsafeSlow(4096);
  #unassigned: number;
  #linesBefore: number;
  /** As much as the last range suggests that a worker can hold the results of. */
  #workerBytes = WORKER_BYTES;

  /** It takes over where the pipeline has come to. */
  constructor(
    file: LargeFile,
    pipeline: Pipeline,
    ahead: AheadSearch,
    workers: CommandWorkers<Service>,
  ) {
    const { offset, lines } = pipeline.split();
    this.#file = file;
    this.#pipeline = pipeline;
    this.#ahead = ahead;
    this.#workers = workers;
    this.#unassigned = offset;
    this.#linesBefore = lines;
  }

  get isOver(): boolean {
    return this.#pipeline.sink.isStopped;
  }

  nextTask(isForWorker: boolean): Range | undefined {
    const { descriptor, size } = this.#file;
    const { binary } = this.#pipeline;
    const start = this.#unassigned;
    if (start >= size) return undefined;
    // Shares shrink toward the end, so that no thread is left waiting for another.
    const share = Math.floor(
      Math.min(this.#workerBytes, (size - start) / (2 * this.#workers.threads)),
    );
    this.#unassigned = this.#endOfLine(start + Math.max(OWN_BYTES, isForWorker ? share : 0));
    return { descriptor, start, end: this.#unassigned, binary };
  }

  runInTurn(range: Range): void {
    this.deliver(range, this.runAhead(range));
  }

  runAhead(range: Range): RangeReport {
    return this.#ahead.searchRange(range);
  }

  runInWorker(range: Range): Promise<RangeReport> {
    return this.#workers.run((worker) => worker.searchRange(range));
  }

  deliver(range: Range, report: RangeReport): void {
    const density = bytesOf(report) / (report.end - range.start);
    this.#workerBytes = Math.min(WORKER_BYTES, MAX_HELD_BYTES / (2 * density));
    this.#print(range.start, report);
    for (let start = report.end; start < range.end && !this.isOver;) {
      const more = this.runAhead({ ...range, start });
      this.#print(start, more);
      start = more.end;
    }
  }

  #print(start: number, report: RangeReport): void {
    const { records, sink } = this.#pipeline;
    const { end, words, bytes } = report;
    sink.noteNul(report.nulOffset);
    const firstLine = this.#linesBefore + 1;
    records.read({ bytes, words, length: words.length, firstLine, firstOffset: start }, true);
    sink.reach(end);
    sink.stats.matchedLines += report.countedLines;
    sink.stats.bytesSearched = sink.bytesSearched(end, sink.isStopped);
    this.#linesBefore += report.lines;
    this.#pipeline.flushIfLineBuffered();
  }

  #endOfLine(at: number): number {
    const { descriptor, size } = this.#file;
    const { binary } = this.#pipeline;
    while (at < size) {
      const probe = this.#probe.subarray(0, readSync(descriptor, this.#probe, { position: at }));
      if (probe.length === 0) break;
      let found = probe.indexOf(this.#pipeline.rules.terminator);
      // NUL ends a line too, or else ends the search.
      if (found < 0 && binary.action !== "none") {
        found = binary.isLazy ? findSampledNul(probe, at) : probe.indexOf(0);
      }
      if (found >= 0) return Math.min(size, at + found + 1);
      at += probe.length;
    }
    return size;
  }
}
