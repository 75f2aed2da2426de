/** Reads records into events. A line is decoded only if its text is asked for. */

import { LineKind, LineRecord } from "../abi/index.js";
import { copyLines, kindOf, nextRecord, type Batch } from "./batch.js";
import { tooManyResults } from "../core/result-limit.js";
import { viewAs, type InputType } from "../core/bytes.js";
import { convertedNul, type LineRules } from "./query.js";
import type { LineEvent, SearchEvent } from "./types.js";
import { spansInText, textOf } from "./utf8.js";

/** Records and their lines, in memory that no later search changes. */
export interface LineRecords {
  readonly words: ArrayLike<number>;
  readonly bytes: Uint8Array;
  readonly isString: boolean;
  readonly resultLimit: number;
}

/**
 * An event reaches its line through a function under this key. The state of Vue and Svelte reads
 * through proxies, which have no private fields, and which wrap every object but no function.
 *
 * It is also the key under which Node asks an object what to log in its place, so the contents are
 * shown and not `[Getter]`. A second property for that would slow the making of every event.
 */
const LINE = Symbol.for("nodejs.util.inspect.custom");

interface HasLine {
  [LINE](): LazyLine;
}

/**
 * The lazy forms are accessors of the event itself and not of a class, so that it can be spread,
 * cloned and compared like any other data.
 */
const ACCESSORS = Object.entries<(this: HasLine) => unknown>({
  text() {
    return this[LINE]().text();
  },
  spans() {
    return this[LINE]().spans();
  },
  bytes() {
    return this[LINE]().bytes();
  },
  byteSpans() {
    return this[LINE]().byteSpans();
  },
}).map(([name, get]) => ({ name, descriptor: { get, enumerable: true, configurable: true } }));

class LazyLine {
  readonly #event: object;
  readonly #records: LineRecords;
  readonly #record: number;
  readonly #start: number;
  #text: string | undefined;
  #spans: [number, number][] | undefined;

  constructor(event: object, records: LineRecords, record: number, start: number) {
    this.#event = event;
    this.#records = records;
    this.#record = record;
    this.#start = start;
  }

  [LINE](): object {
    return { ...this.#event };
  }

  text(): string {
    return (this.#text ??= textOf(this.bytes(), this.#records.isString));
  }

  spans(): [number, number][] {
    return (this.#spans ??= spansInText(this.bytes(), this.#records.isString, this.byteSpans()));
  }

  bytes(): Uint8Array {
    const { bytes, words } = this.#records;
    const length = words[this.#record + LineRecord.End] - words[this.#record + LineRecord.Start];
    return bytes.subarray(this.#start, this.#start + length);
  }

  byteSpans(): [number, number][] {
    const { words, resultLimit } = this.#records;
    if (words[this.#record + LineRecord.SpanCount] > resultLimit) throw tooManyResults(resultLimit);
    const first = this.#record + LineRecord.Words;
    const spans: [number, number][] = [];
    for (let at = first; at < first + 2 * words[this.#record + LineRecord.SpanCount]; at += 2)
      spans.push([words[at], words[at + 1]]);
    return spans;
  }
}

/** Completes `head` with the line of the record at `record`, which lies at `start` in the bytes. */
export function lineEvent<Head extends Pick<LineEvent, "type" | "lineNumber" | "byteOffset">>(
  head: Head,
  records: LineRecords,
  record: number,
  start: number,
): Head & LineEvent {
  const line = new LazyLine(head, records, record, start);
  Object.defineProperty(head, LINE, { value: () => line });
  for (const { name, descriptor } of ACCESSORS) Object.defineProperty(head, name, descriptor);
  return head as Head & LineEvent;
}

/** The events have their own copy of the lines. */
export function* eventsOf(batch: Batch, rules: LineRules, type: InputType): Generator<SearchEvent> {
  const words = batch.words.slice(0, batch.length);
  const bytes = viewAs(type, copyLines(batch, convertedNul(rules)));
  const records = { words, bytes, isString: type === "string", resultLimit: rules.resultLimit };
  for (let at = 0, packed = 0; at < words.length; at = nextRecord(words, at)) {
    const [kind, start] = [kindOf(words, at), words[at + LineRecord.Start]];
    const byteOffset = batch.firstOffset + start;
    if (kind === LineKind.Break) {
      yield { type: "break" };
    } else if (kind === LineKind.Binary) {
      yield { type: "binary", byteOffset };
    } else {
      const type = kind === LineKind.Match ? "match" : "context";
      const lineNumber = batch.firstLine + words[at + LineRecord.Index];
      yield lineEvent({ type, lineNumber, byteOffset }, records, at, packed);
      packed += words[at + LineRecord.End] - start;
    }
  }
}
