/** Line search on the calling thread, of text that is at hand or that arrives in chunks. */

import type { Program } from "../binding/program.js";
import { inputShrunk } from "../errors.js";
import { checkKeys, wrongType } from "../core/check.js";
import { sourceOf } from "../core/haystack.js";
import type { Input } from "../core/types.js";
import { copyOf, typeOf, type InputType } from "../core/bytes.js";
import { keepFromProxies } from "../core/proxies.js";
import { iterateInScope, Scope } from "./cancel.js";
import { chunksOf, isByteStream, type ByteStream } from "./chunks.js";
import { refuseConversion } from "./conversion.js";
import { Decoder, detectedBy, markOf, markOfString, type Detected } from "./decode.js";
import { UTF8 } from "./encodings.js";
import { endOf, nextEvents } from "./events.js";
import { GroupFinder } from "./group-finder.js";
import type { LinePatterns } from "./query-definition.js";
import { checkTakesStrings, compileLines, type LineSearch } from "./query.js";
import { BLOCK_BYTES, LineScanner } from "./line-scanner.js";
import type { SearcherOptions, SearchEvent } from "./types.js";
import { encodeInSteps, withoutMark } from "./utf8.js";

const DECODED_AT_ONCE = 256 << 10;
/** A copy of more would take several times as long as a quick search, and double its memory. */
const MAX_COPIED_BYTES = 1 << 20;

/** Finds the lines that match any of the patterns. Each search ends with an `end` event. */
export class Searcher {
  readonly #query: LineSearch & { readonly program: Program };
  readonly #finder: GroupFinder;

  static {
    keepFromProxies(this.prototype, "Searcher");
    refuseConversion(this.prototype, "a Searcher", "searcher.search(text)");
  }

  constructor(patterns: LinePatterns, options?: SearcherOptions) {
    this.#query = compileLines(patterns, options);
    this.#finder = new GroupFinder(this.#query);
  }

  /** Searches lazily. More than 1 MiB of bytes are read as the iteration goes, and fewer at once. */
  search(input: Input): IterableIterator<SearchEvent>;
  search(input: Input, options?: unknown): IterableIterator<SearchEvent> {
    if (typeof options === "object")
      throw new TypeError("search takes no options: give them to new Searcher");
    const source = sourceOf(input);
    if (typeof source === "string") {
      checkTakesStrings(this.#query);
      return this.#searchChunks(
        encodeInSteps(withoutMark(source)),
        "string",
        detectedBy(markOfString(source), UTF8),
      );
    }
    // One block is all read in the first step, and taking that step now costs less than a copy.
    if (source.length <= BLOCK_BYTES) return withFirstStepTaken(this.#searchBytes(source));
    return this.#searchBytes(source.length <= MAX_COPIED_BYTES ? copyOf(source) : source);
  }

  /** Reads no further than its events are asked for. A source that is left early is cancelled. */
  stream(
    source: ByteStream,
    options: { signal?: AbortSignal | undefined } = {},
  ): AsyncIterableIterator<SearchEvent> {
    return iterateInScope(() => {
      if (!isByteStream(source))
        throw wrongType("source", "a Blob, a ReadableStream or an async iterable", source);
      const scope = new Scope();
      const chunks = chunksOf(source, scope);
      scope.setUp(() => {
        checkKeys(options, ["signal"]);
        scope.obey(options);
      });
      return [scope, this.#searchStream(chunks)];
    });
  }

  #searchBytes(bytes: Uint8Array): Generator<SearchEvent> {
    const [mark, type] = [markOf(bytes), typeOf(bytes)];
    const detected = detectedBy(mark, this.#query.encoding);
    return detected.encoding === UTF8
      ? this.#searchInPlace(mark ? bytes.subarray(mark.bytes.length) : bytes, type, detected)
      : this.#searchChunks(decodeInSteps(bytes, bytes.length, detected.encoding), type, detected);
  }

  *#searchInPlace(bytes: Uint8Array, type: InputType, detected: Detected): Generator<SearchEvent> {
    const scanner = this.#newScanner();
    scanner.reset(bytes);
    for (let events; (events = nextEvents(scanner, this.#finder, type));) yield* events;
    yield endOf(scanner, detected);
  }

  *#searchChunks(
    chunks: Iterable<Uint8Array>,
    type: InputType,
    detected: Detected,
  ): Generator<SearchEvent> {
    const scanner = this.#newScanner();
    scanner.reset(undefined, type === "string");
    for (const chunk of chunks) {
      scanner.write(chunk);
      for (let events; (events = nextEvents(scanner, this.#finder, type));) yield* events;
      if (scanner.isDone) break;
    }
    scanner.end();
    for (let events; (events = nextEvents(scanner, this.#finder, type));) yield* events;
    yield endOf(scanner, detected);
  }

  async *#searchStream(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Iterable<SearchEvent>> {
    const [scanner, decoder] = [this.#newScanner(), new Decoder(this.#query.encoding)];
    let type: InputType = "bytes";
    for await (const chunk of chunks) {
      type = typeOf(chunk);
      scanner.write(decoder.decode(chunk));
      for (let events; (events = nextEvents(scanner, this.#finder, type));) yield events;
      if (scanner.isDone && decoder.hasDetected) break;
    }
    scanner.write(decoder.flush());
    scanner.end();
    for (let events; (events = nextEvents(scanner, this.#finder, type));) yield events;
    yield [endOf(scanner, decoder.detected)];
  }

  #newScanner(): LineScanner {
    return new LineScanner(this.#query.program, this.#query.rules);
  }
}

/** The same events. What the first step throws is still thrown by the first `next`. */
function withFirstStepTaken(events: Generator<SearchEvent>): Generator<SearchEvent> {
  try {
    return resumed(events, events.next());
  } catch (error) {
    return resumed(events, { error });
  }
}

function* resumed(
  rest: Generator<SearchEvent>,
  first: IteratorResult<SearchEvent> | { error: unknown },
): Generator<SearchEvent> {
  if ("error" in first) throw first.error;
  if (!first.done) yield first.value;
  yield* rest;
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
