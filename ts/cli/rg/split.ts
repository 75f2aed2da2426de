/** Searches one large file on several threads, each a range of its lines. This thread prints. */

import { readSync } from "node:fs";
import type { Crew } from "../crew.js";
import type { Job } from "../in-order.js";
import { type AheadSearch, MAX_HELD_BYTES, type Range, type RangeReport } from "./ahead.js";
import type { LargeFile } from "./file-search.js";
import { findSampledNul } from "./input.js";
import type { Pipeline } from "./pipeline.js";
import type { Service } from "./worker.js";

const OWN_BYTES = 512 << 10;
const WORKER_BYTES = 8 << 20;

export class SplitJob implements Job<Range, RangeReport> {
  readonly #file: LargeFile;
  readonly #pipeline: Pipeline;
  readonly #ahead: AheadSearch;
  readonly #crew: Crew<Service>;
  readonly #probe = Buffer.allocUnsafeSlow(4096);
  #unassigned: number;
  #linesBefore: number;
  /** As much as the last range suggests that a worker can hold the results of. */
  #workerBytes = WORKER_BYTES;

  /** It takes over where the pipeline has come to. */
  constructor(file: LargeFile, pipeline: Pipeline, ahead: AheadSearch, crew: Crew<Service>) {
    const { offset, lines } = pipeline.split();
    this.#file = file;
    this.#pipeline = pipeline;
    this.#ahead = ahead;
    this.#crew = crew;
    this.#unassigned = offset;
    this.#linesBefore = lines;
  }

  get isOver(): boolean {
    return this.#pipeline.sink.isStopped;
  }

  nextPiece(isForWorker: boolean): Range | undefined {
    const { descriptor, size } = this.#file;
    const { binary } = this.#pipeline;
    const start = this.#unassigned;
    if (start >= size) return undefined;
    // Shares shrink toward the end, so that no thread is left waiting for another.
    const share = Math.floor(
      Math.min(this.#workerBytes, (size - start) / (2 * this.#crew.threads)),
    );
    this.#unassigned = this.#endOfLine(start + Math.max(OWN_BYTES, isForWorker ? share : 0));
    return { descriptor, start, end: this.#unassigned, binary };
  }

  doInTurn(range: Range): void {
    this.deliver(range, this.doAhead(range));
  }

  doAhead(range: Range): RangeReport {
    return this.#ahead.searchRange(range);
  }

  send(range: Range): Promise<RangeReport> {
    return this.#crew.run((worker) => worker.searchRange(range));
  }

  deliver(range: Range, report: RangeReport): void {
    const density = report.heldBytes / (report.end - range.start);
    this.#workerBytes = Math.min(WORKER_BYTES, MAX_HELD_BYTES / (2 * density));
    this.#print(range.start, report);
    for (let start = report.end; start < range.end && !this.isOver;) {
      const more = this.doAhead({ ...range, start });
      this.#print(start, more);
      start = more.end;
    }
  }

  bytesOf({ heldBytes }: RangeReport): number {
    return heldBytes;
  }

  #print(start: number, report: RangeReport): void {
    const { records, sink } = this.#pipeline;
    const { end } = report;
    sink.noteNul(report.nulOffset);
    for (const batch of report.batches) {
      batch.firstLine += this.#linesBefore;
      batch.firstOffset += start;
      records.read(batch, true);
    }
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
