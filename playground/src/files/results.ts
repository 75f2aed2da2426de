/** The events of a search, as the rows of a list and their totals. */

import { LimitError } from "linrex";
import type { PoolEvent } from "linrex/pool";
import { formatBytes, formatNumber } from "../ui/format.js";
import type { Skipped } from "./gather.js";

/** These keep the page within its memory when a pattern such as `.` matches everywhere. */
export const MAX_LINE_BYTES = 8_000_000;
const MAX_ROWS = 2_000_000;
const MAX_MATCHES = 10_000_000;

export type LineEvent = Extract<PoolEvent, { lineNumber: number }>;

export interface FileHeading {
  type: "file";
  name: string;
  sourceId: number;
  lineCount: number;
}

/** Lines are kept as their events, which decode their text only once they are in view. */
export type Row = FileHeading | LineEvent | { type: "break" };

export class Results {
  readonly rows: Row[] = [];
  readonly headings: { row: number; heading: FileHeading }[] = [];
  readonly skipped: Skipped[] = [];
  matchCount = 0;
  lineCount = 0;

  get isFull(): boolean {
    return this.rows.length >= MAX_ROWS || this.matchCount >= MAX_MATCHES;
  }

  /** The events of one source come together. */
  add(event: PoolEvent): void {
    const { name } = event;
    switch (event.type) {
      case "match":
        this.#headingOf(event).lineCount++;
        this.lineCount++;
        this.matchCount += event.byteSpans.length;
        this.rows.push(event);
        break;
      case "context":
      case "break":
        this.#headingOf(event);
        this.rows.push(event);
        break;
      case "binary": {
        const why = `Binary: the search stopped at the NUL at byte ${formatNumber(event.byteOffset)}.`;
        this.skipped.push({ name, why });
        break;
      }
      case "error":
        this.skipped.push({ name, why: describeFailure(event.error) });
        break;
      case "end":
    }
  }

  #headingOf({ name, sourceId }: PoolEvent): FileHeading {
    const last = this.headings.at(-1)?.heading;
    if (last?.sourceId === sourceId) return last;
    const heading: FileHeading = { type: "file", name, sourceId, lineCount: 0 };
    this.headings.push({ row: this.rows.length, heading });
    this.rows.push(heading);
    return heading;
  }
}

function describeFailure(error: Error): string {
  if (!(error instanceof LimitError)) return `Could not be read: ${error.message}`;
  return error.kind === "line-too-long"
    ? `The search stopped at a line of more than ${formatBytes(MAX_LINE_BYTES)}.`
    : error.message;
}
