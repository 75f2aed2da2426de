/** Makes the text, spans and matches of reported lines from their records. */

import { CaptureRecord, LineRecord, NONE } from "../abi/index.js";
import type { GroupTable } from "../binding/description.js";
import { substring } from "../binding/strings.js";
import type { InputType } from "../core/bytes.js";
import { captureWords } from "../core/records.js";
import { tooManyResults } from "../core/result-limit.js";
import { capturesAt, type Captures } from "../regex/captures.js";
import { groupsAt, nextRecord } from "./batch.js";
import type { GroupFinder } from "./group-finder.js";
import { isContinuation, TextIndices, textOf } from "./utf8.js";
import { Views } from "./views.js";

type Span = [start: number, end: number];
/** From an offset in a line to an index in its text, as `TextIndices.of`. */
type IndexOf = (offset: number, roundsUp: boolean) => number;

/** What a search found, in memory that no later search changes. */
export interface Found {
  readonly words: Int32Array | Float64Array;
  /** The lines of the records, one after another. */
  readonly bytes: Uint8Array;
  /** As `LineScanner.tables`. */
  readonly tables: readonly GroupTable[] | undefined;
}

/**
 * Short lines are decoded together, since a call of the decoder costs as much as this many bytes do. A text
 * that is kept keeps the others alive, so they are no more.
 */
const DECODED_AT_ONCE = 2 << 10;
/** A line with no more is quicker to make than to make lazy. */
const FEW_SPANS = 8;
/** The same goes for so many matches that have no groups. */
const QUICK_MATCHES = 3;

/** Each method takes the place of a record among the words, and some where its line starts among the bytes. */
export class LineRecords {
  readonly words: Found["words"];
  readonly #bytes: Uint8Array;
  readonly #views: Views;
  readonly #isString: boolean;
  readonly #finder: GroupFinder;
  readonly #resultLimit: number;
  readonly #program: { readonly groups: readonly GroupTable[] };
  readonly #spansSayAll: boolean;
  /** The bytes that were last decoded together, their text, and its indices unless it has a unit for each byte. */
  #decodedFrom = 0;
  #decodedTo = 0;
  #decoded = "";
  #indices: TextIndices | undefined;

  constructor({ words, bytes, tables }: Found, type: InputType, finder: GroupFinder) {
    this.words = words;
    this.#bytes = bytes;
    this.#views = new Views(bytes, type);
    this.#isString = type === "string";
    this.#finder = finder;
    this.#resultLimit = finder.query.rules.resultLimit;
    this.#program = { groups: tables ?? [] };
    this.#spansSayAll = tables === undefined;
  }

  /** Whether its four forms are quick to make, and cannot fail. */
  isShort(record: number): boolean {
    const count = this.words[record + LineRecord.SpanCount];
    const hasFewSpans = count <= FEW_SPANS && count <= this.#resultLimit;
    return hasFewSpans && this.#lengthOf(record) <= DECODED_AT_ONCE;
  }

  /** Whether its matches need no search, and are likely to be read or are quick to make. */
  expectsMatches(record: number): boolean {
    const count = this.words[record + LineRecord.SpanCount];
    if (count === 0 || (this.#spansSayAll && count <= QUICK_MATCHES)) return true;
    const isAtHand = this.#spansSayAll || this.words[record + LineRecord.GroupWords] > 0;
    return isAtHand && this.#finder.isInDemand;
  }

  /** The consumer has read some event's matches. */
  noteDemand(): void {
    this.#finder.isInDemand = true;
  }

  bytes(record: number, start: number): Uint8Array {
    return this.#views.subarray(start, start + this.#lengthOf(record));
  }

  text(record: number, start: number): string {
    const end = start + this.#lengthOf(record);
    this.#decode(start, end);
    return substring(this.#decoded, this.#indexOf(start, false), this.#indexOf(end, false));
  }

  byteSpans(record: number): Span[] {
    const { words } = this;
    const first = record + LineRecord.Words;
    const count = this.#countOf(record);
    if (count === 1) return [[words[first] | 0, words[first + 1] | 0]];
    const spans = new Array<Span>(count);
    for (let index = 0; index < spans.length; index++)
      spans[index] = [words[first + 2 * index] | 0, words[first + 2 * index + 1] | 0];
    return spans;
  }

  spans(record: number, start: number, text: string): Span[] {
    const spans = this.byteSpans(record);
    if (text.length === this.#lengthOf(record)) return spans;
    const indexOf = this.#indicesIn(record, start);
    let last = 0;
    // The first span to split a character takes it.
    for (const span of spans) {
      const first = Math.max(last, indexOf(span[0], false));
      span[1] = last = Math.max(first, indexOf(span[1], span[1] > span[0]));
      span[0] = first;
    }
    return spans;
  }

  matches(record: number, start: number, text: string): Captures[] {
    const matches = new Array<Captures>(this.#countOf(record));
    if (matches.length === 0) return matches;
    const hasGroups = this.words[record + LineRecord.GroupWords] > 0;
    const hasSameOffsets = text.length === this.#lengthOf(record);
    const isReady = hasGroups && hasSameOffsets && this.words instanceof Int32Array;
    const words = isReady ? this.words : this.#captureRecords(record, start);
    if (!hasSameOffsets)
      toIndices(words, this.spans(record, start, text), this.#indicesIn(record, start));
    let at = isReady ? groupsAt(words, record) : 0;
    for (let index = 0; index < matches.length; index++, at += captureWords(words, at))
      matches[index] = capturesAt(this.#program, text, words, at, 0);
    return matches;
  }

  /** Makes `#decoded` hold the text of a line. */
  #decode(start: number, end: number): void {
    const all = this.#bytes;
    // A source may end in half a character, and the next begin with what would complete it.
    const isApart = isContinuation(all[start]) || (end < all.length && isContinuation(all[end]));
    const isAlone = isApart || start < this.#decodedFrom;
    if (!isAlone && end <= this.#decodedTo) return;
    const to = isAlone ? end : Math.max(end, start + DECODED_AT_ONCE);
    const bytes = all.subarray(start, to);
    this.#decoded = textOf(bytes, this.#isString);
    this.#decodedFrom = start;
    this.#decodedTo = to;
    // The consumer may change one line's bytes before it asks for the next.
    this.#indices =
      this.#decoded.length === bytes.length
        ? undefined
        : new TextIndices(to > end ? new Uint8Array(bytes) : bytes, this.#isString);
  }

  /** From an offset among the bytes to an index in `#decoded`. */
  #indexOf(offset: number, roundsUp: boolean): number {
    offset -= this.#decodedFrom;
    return this.#indices === undefined ? offset : this.#indices.of(offset, roundsUp);
  }

  #indicesIn(record: number, start: number): IndexOf {
    this.#decode(start, start + this.#lengthOf(record));
    const first = this.#indexOf(start, false);
    return (offset, roundsUp) => this.#indexOf(start + offset, roundsUp) - first;
  }

  /** A copy of the `CaptureRecord`s of a line, valid until the next call. */
  #captureRecords(record: number, start: number): Int32Array {
    let words = this.words;
    if (this.#spansSayAll) {
      const count = words[record + LineRecord.SpanCount];
      const copy = scratchOf(count * CaptureRecord.Words);
      for (let index = 0, span = record + LineRecord.Words; index < count; index++) {
        const at = index * CaptureRecord.Words;
        copy[at + CaptureRecord.Start] = words[span++];
        copy[at + CaptureRecord.End] = words[span++];
        copy[at + CaptureRecord.Pattern] = copy[at + CaptureRecord.FirstSlot] = 0;
        copy[at + CaptureRecord.SlotCount] = 0;
      }
      return copy;
    }
    if (words[record + LineRecord.GroupWords] === 0)
      [words, record] = [this.#finder.recordOf(this.bytes(record, start), this.#isString), 0];
    const [from, to] = [groupsAt(words, record), nextRecord(words, record)];
    const copy = scratchOf(to - from);
    for (let at = from; at < to; at++) copy[at - from] = words[at];
    return copy;
  }

  #lengthOf(record: number): number {
    return this.words[record + LineRecord.End] - this.words[record + LineRecord.Start];
  }

  #countOf(record: number): number {
    const count = this.words[record + LineRecord.SpanCount];
    if (count > this.#resultLimit) throw tooManyResults(this.#resultLimit);
    return count;
  }
}

const scratch = new Int32Array(256);

function scratchOf(words: number): Int32Array {
  return words <= scratch.length ? scratch : new Int32Array(words);
}

/** Turns the byte offsets in `CaptureRecord`s into indices. `spans` has those of the matches themselves. */
function toIndices(words: Int32Array, spans: readonly Span[], indexOf: IndexOf): void {
  let at = 0;
  for (const span of spans) {
    words[at + CaptureRecord.Start] = span[0];
    words[at + CaptureRecord.End] = span[1];
    const end = at + captureWords(words, at);
    for (at += CaptureRecord.Words; at < end; at += 2) {
      if (words[at] === NONE) continue;
      words[at + 1] = indexOf(words[at + 1], words[at + 1] > words[at]);
      words[at] = indexOf(words[at], false);
    }
  }
}
