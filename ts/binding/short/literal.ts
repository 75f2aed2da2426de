/** Finds a pattern that is one plain string with `indexOf`, which copies nothing into Wasm. */

import { CaptureRecord, Mode } from "../../abi/index.js";
import { NO_RESULTS, type Request, type Results } from "../results.js";
import { indexOf, lengthOf } from "../strings.js";
import {
  recordWords,
  transient,
  TRANSIENT_WORDS,
  transientWords,
  type ShortSearches,
} from "../transient.js";

/** On more text than this, the vector scans make up for the copy. */
const MAX_SHORT_UNITS = 1024;

export class LiteralSearches implements ShortSearches {
  /** Where the last call stopped. Past the end of the text, it has found all that there is. */
  resumeAt = 0;
  readonly #literal: string;
  /** The part of it that is looked for, and the length of what precedes that. */
  readonly #tail: string;
  readonly #lead: number;

  /** `indexOf` is as quick as the first character that it looks for is `rare`. That may be "". */
  constructor(literal: string, rare: string) {
    this.#literal = literal;
    this.#lead = literal.indexOf(rare);
    this.#tail = literal.slice(this.#lead);
  }

  search(text: string, start: number, request: Request, limit: number): Results | undefined {
    if (lengthOf(text) - start > MAX_SHORT_UNITS && (request & Mode.Anchored) === 0)
      return undefined;
    const results = this.findSome(text, start, request, limit);
    return results.count === limit || this.resumeAt > lengthOf(text) ? results : undefined;
  }

  findAt(text: string, at: number, request: Request, record: number): Results {
    if (!text.startsWith(this.#literal, at)) return NO_RESULTS;
    writeRecord(record, at, at + this.#literal.length);
    transient.count = 1;
    transient.end = record + recordWords(request);
    return transient;
  }

  /** It may stop short of `limit`, but finds one match if there is any. */
  findSome(text: string, start: number, request: Request, limit: number): Results {
    const literal = this.#literal;
    const width = recordWords(request);
    let count = 0;
    let written = 0;
    while (count < limit && written + CaptureRecord.Words <= TRANSIENT_WORDS) {
      const isAnchored = (request & Mode.Anchored) !== 0;
      const at = isAnchored ? start : this.#find(text, start);
      if (at < 0 || (isAnchored && !text.startsWith(literal, at))) {
        start = lengthOf(text) + 1;
        break;
      }
      start = at + literal.length;
      writeRecord(written, at, start);
      written += width;
      count++;
    }
    this.resumeAt = start;
    transient.count = count;
    transient.end = written;
    return count === 0 ? NO_RESULTS : transient;
  }

  /** It is negative if there is no match. */
  #find(text: string, start: number): number {
    const lead = this.#lead;
    for (;;) {
      const at = indexOf(text, this.#tail, start + lead) - lead;
      if (lead === 0 || at < 0 || text.startsWith(this.#literal, at)) return at;
      start = at + 1;
    }
  }
}

/** Every other record is a prefix of this one. */
function writeRecord(record: number, start: number, end: number): void {
  transientWords[record + CaptureRecord.Start] = start;
  transientWords[record + CaptureRecord.End] = end;
  transientWords[record + CaptureRecord.Pattern] = 0;
  transientWords[record + CaptureRecord.FirstSlot] = 0;
  transientWords[record + CaptureRecord.SlotCount] = 0;
}
