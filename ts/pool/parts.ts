/** Cuts sources into pieces of whole lines, which can be searched apart from each other. */

import { tooLarge } from "../errors.js";
import { concatenate, typeOf, type InputType } from "../core/bytes.js";
import type { Scope } from "../lines/cancel.js";
import { isBlob } from "../lines/chunks.js";
import { Decoder, markOf, markOfString, type Mark } from "../lines/decode.js";
import { MAX_LINE_LIMIT, needsWholeSource, type LineSearch } from "../lines/query.js";
import { lastLineEnd } from "../lines/line-scanner.js";
import { withoutMark } from "../lines/utf8.js";
import { asError } from "../parallel/errors.js";
import { SOURCE_BYTES, TASK_BYTES, type BlobRange, type Piece } from "./protocol.js";
import { takeEach, type Chunks, type OpenSource, type OpenSources } from "./sources.js";

export interface Origin {
  readonly name: string;
  readonly sourceId: number;
  /** For a stream, that of its latest chunk. */
  type: InputType;
  /** The BOM that it began with, if this thread has taken that off. */
  mark?: Mark | undefined;
  /** A corpus keeps the caller's own blob, which may be a file on disk. */
  isBorrowed?: boolean;
  /** Ending it stops the reading of the source. */
  readonly reading?: Scope;
}

/** A piece of a source, or the error that ends it. */
export type Part<Of extends Piece = Piece> = {
  readonly origin: Origin;
  readonly isLast: boolean;
} & ({ readonly piece: Of } | { readonly piece?: undefined; readonly error: Error });

export async function* partsOf(
  sources: OpenSources,
  query: LineSearch,
  scope: Scope,
): AsyncGenerator<Part> {
  let sourceId = 0;
  for await (const { name, content, reading } of Array.isArray(sources)
    ? takeEach(sources)
    : sources) {
    if (scope.isPauseDue()) await scope.pause();
    const origin: Origin = { name, sourceId: sourceId++, type: "bytes", reading };
    try {
      for await (const [piece, isLast] of piecesOf(content, origin, query)) {
        if (reading.isPauseDue()) await reading.pause();
        yield { origin, piece, isLast };
      }
    } catch (error) {
      if (scope.isOver) throw scope.reason;
      if (!reading.isOver) yield { origin, error: asError(error), isLast: true };
    } finally {
      reading.end();
    }
  }
}

/** What a part adds to a task. */
export function weightOf({ piece }: Part): number {
  if (piece === undefined) return SOURCE_BYTES;
  if ("blob" in piece) return SOURCE_BYTES + piece.to - piece.from;
  return SOURCE_BYTES + ("text" in piece ? piece.text : piece.content).length;
}

type Cut<Of extends Piece = Piece> = [piece: Of, isLast: boolean];

function piecesOf(
  content: OpenSource["content"],
  origin: Origin,
  query: LineSearch,
): Iterable<Cut> | AsyncIterable<Cut> {
  if (isBlob(content)) return rangesOf(content, false);
  if (ArrayBuffer.isView(content)) {
    origin.type = typeOf(content);
    origin.mark = markOf(content);
    const text = new Decoder(query.encoding).decode(content, true) as Uint8Array<ArrayBuffer>;
    return [[{ text, isWhole: true }, true]];
  }
  if (typeof content !== "string") return cutStream(content, origin, query);
  origin.type = "string";
  origin.mark = markOfString(content);
  return cutString(withoutMark(content), query);
}

export function* rangesOf(blob: Blob, isString: boolean): Generator<Cut<BlobRange>> {
  for (let from = 0; from === 0 || from < blob.size; from += TASK_BYTES) {
    const to = Math.min(blob.size, from + TASK_BYTES);
    yield [{ blob, from, to, isString }, to === blob.size];
  }
}

function* cutString(text: string, { rules }: LineSearch): Generator<Cut> {
  const terminator = String.fromCharCode(rules.terminator);
  for (let from = 0, to = -1; to < text.length; from = to) {
    to =
      (needsWholeSource(rules) ? 0 : text.indexOf(terminator, from + TASK_BYTES) + 1) ||
      text.length;
    const isLast = to === text.length;
    yield [{ text: text.slice(from, to), isWhole: isLast && from === 0 }, isLast];
  }
}

/** Each piece is a copy, so that the worker can take it and the caller's buffers stay whole. */
async function* cutStream(
  { chunks, length: unread }: Chunks,
  origin: Origin,
  { rules, encoding }: LineSearch,
): AsyncGenerator<Cut> {
  const decoder = new Decoder(encoding);
  let [held, heldBytes, isFirst] = [new Array<Uint8Array>(), 0, true];
  const cut = (last: Uint8Array, isLast: boolean): Cut => {
    const text = concatenate([...held, last], Uint8Array) as Uint8Array<ArrayBuffer>;
    const isWhole = isFirst && isLast;
    origin.mark = decoder.mark;
    [held, heldBytes, isFirst] = [[], 0, false];
    return [{ text, isWhole }, isLast];
  };
  for await (const chunk of chunks) {
    origin.type = typeOf(chunk);
    const isLast = (unread -= chunk.length) === 0;
    const bytes = decoder.decode(chunk, isLast);
    const end = needsWholeSource(rules) ? 0 : lastLineEnd(bytes, rules);
    // The worker reports a line that is too long, and needs no more of it than this.
    if (isLast || (!needsWholeSource(rules) && heldBytes > rules.lineLimit)) {
      yield cut(bytes, true);
      return;
    }
    const rest = new Uint8Array(bytes.subarray(end));
    if (end > 0) yield cut(bytes.subarray(0, end), false);
    held.push(rest);
    if ((heldBytes += rest.length) > MAX_LINE_LIMIT && needsWholeSource(rules)) throw tooLarge();
  }
  yield cut(decoder.flush(), true);
}
