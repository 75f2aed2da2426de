/** Line search on the calling thread, of text that is at hand or that arrives in chunks. */

import type { Program } from "../binding/program.js";
import { inputShrunk } from "../errors.js";
import { checkKeys, wrongType } from "../regex/check.js";
import { sourceOf } from "../regex/haystack.js";
import type { Input } from "../regex/types.js";
import { copyLines } from "./batch.js";
import { iterateInScope, Scope } from "./cancel.js";
import { chunksOf, isByteStream, type ByteStream } from "./chunks.js";
import { Decoder, markOf, UTF8 } from "./decode.js";
import { eventsOf } from "./events.js";
import { checkTakesStrings, compileLines, convertedNul, type Query } from "./matcher.js";
import { LineScan } from "./scan.js";
import type { EndEvent, SearcherOptions, SearchEvent } from "./types.js";
import { encodeInSteps, withoutMark } from "./utf8.js";

const DECODED_AT_ONCE = 256 << 10;

/** Finds the lines that match any of the patterns. Each search ends with an `end` event. */
export class Searcher {
  readonly #query: Query & { readonly program: Program };

  constructor(patterns: string | readonly string[], options?: SearcherOptions) {
    this.#query = compileLines(patterns, options);
  }

  /** Searches lazily. Bytes must not change while it does, or while its events are in use. */
  search(input: Input): IterableIterator<SearchEvent> {
    const source = sourceOf(input);
    if (typeof source === "string") {
      checkTakesStrings(this.#query);
      return this.#searchChunks(encodeInSteps(withoutMark(source)), true);
    }
    const mark = markOf(source);
    return (mark ?? this.#query).encoding === UTF8
      ? this.#searchInPlace(source.subarray(mark?.bytes.length))
      : this.#searchChunks(decodeInSteps(source, source.length, this.#query.encoding), false);
  }

  /** Reads no further than its events are asked for. A source that is left early is cancelled. */
  stream(
    source: ByteStream,
    options: { signal?: AbortSignal | undefined } = {},
  ): AsyncIterableIterator<SearchEvent> {
    return iterateInScope(() => {
      if (!isByteStream(source))
        throw wrongType("source", "a Blob, a ReadableStream or an async iterable", source);
      checkKeys(options, ["signal"]);
      const scope = new Scope(options);
      return [scope, this.#searchStream(source, scope)];
    });
  }

  *#searchInPlace(bytes: Uint8Array): Generator<SearchEvent> {
    const scan = this.#newScan();
    scan.reset(bytes);
    yield* this.#drain(scan, false, true);
    yield endOf(scan);
  }

  *#searchChunks(chunks: Iterable<Uint8Array>, isString: boolean): Generator<SearchEvent> {
    const scan = this.#newScan();
    scan.reset(undefined, isString);
    for (const chunk of chunks) {
      scan.write(chunk);
      yield* this.#drain(scan, isString);
      if (scan.isDone) break;
    }
    scan.end();
    yield* this.#drain(scan, isString);
    yield endOf(scan);
  }

  async *#searchStream(source: ByteStream, scope: Scope): AsyncGenerator<Iterable<SearchEvent>> {
    const [scan, decoder] = [this.#newScan(), new Decoder(this.#query.encoding)];
    for await (const chunk of chunksOf(source, scope)) {
      scan.write(decoder.decode(chunk));
      yield this.#drain(scan, false);
      if (scan.isDone) break;
    }
    scan.write(decoder.flush());
    scan.end();
    yield this.#drain(scan, false);
    yield [endOf(scan)];
  }

  #newScan(): LineScan {
    return new LineScan(this.#query.program, this.#query.rules);
  }

  *#drain(scan: LineScan, isString: boolean, isInPlace = false): Generator<SearchEvent> {
    const converted = convertedNul(this.#query.rules);
    for (let batch; (batch = scan.next()) !== undefined;) {
      const isView = isInPlace && converted === undefined;
      yield* eventsOf(batch, isString, isView ? undefined : copyLines(batch, converted));
    }
  }
}

function endOf({ matchedLines, bytesSearched }: LineScan): EndEvent {
  return { type: "end", matchedLines, bytesSearched };
}

/** `length` is that of the bytes when the search was called. */
function* decodeInSteps(
  bytes: Uint8Array,
  length: number,
  encoding: string,
): Generator<Uint8Array> {
  const decoder = new Decoder(encoding);
  for (let from = 0; from < length; from += DECODED_AT_ONCE) {
    if (bytes.length < length) throw inputShrunk();
    yield decoder.decode(bytes.subarray(from, from + DECODED_AT_ONCE));
  }
  yield decoder.flush();
}
