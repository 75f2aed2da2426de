/** Checks sources, and cuts them into pieces that can be searched apart from each other. */

import { tooLarge } from "../binding/encode.js";
import { asBytes, concatenate } from "../regex/bytes.js";
import { checkString, wrongType } from "../regex/check.js";
import { Scope } from "../search/cancel.js";
import {
  cancelUnread,
  chunksOf,
  isBlob,
  isByteStream,
  itemsOf,
  type ByteStream,
} from "../search/chunks.js";
import { Decoder } from "../search/decode.js";
import { MAX_LINE_LIMIT, type Query } from "../search/matcher.js";
import { lastLineEnd } from "../search/scan.js";
import { withoutMark } from "../search/utf8.js";
import { nodeThreads } from "./endpoint.js";
import { asError } from "./failure.js";
import { SOURCE_BYTES, TASK_BYTES, type BlobRange, type Piece } from "./protocol.js";
import type { Sources } from "./types.js";

export type Content = string | Uint8Array | ByteStream;

interface Checked {
  readonly name: string;
  readonly content: Content;
}

export interface Origin {
  readonly name: string;
  readonly sourceId: number;
  /** Ending it stops the reading of the source. */
  readonly reading?: Scope;
}

/** A piece of a source, or the error that ends it. */
export type Part<Of extends Piece = Piece> = {
  readonly origin: Origin;
  readonly isLast: boolean;
} & ({ readonly piece: Of } | { readonly piece?: undefined; readonly error: Error });

/**
 * A blob that Node backs with a file aborts the process if another thread reads it, and nothing tells
 * it from any other once it is sliced or wrapped in a `File`. So there the caller's thread reads them.
 */
export function canSend(content: Content): content is Blob {
  return isBlob(content) && nodeThreads() === undefined;
}

export function isIterable(value: unknown): value is Sources {
  return (
    typeof value === "object" &&
    value !== null &&
    (Symbol.iterator in value || Symbol.asyncIterator in value)
  );
}

/** If it is left early, the streams in the rest of an array are cancelled. */
export async function* checkedSources(sources: Sources, scope: Scope): AsyncGenerator<Checked> {
  if (!isIterable(sources)) throw wrongType("sources", "an iterable of sources", sources);
  const iterator =
    Symbol.asyncIterator in sources ? sources[Symbol.asyncIterator]() : sources[Symbol.iterator]();
  try {
    for await (const source of itemsOf<unknown>(iterator, scope)) yield checked(source);
  } finally {
    // Any other iterable may make its sources only as they are asked for, and may never end.
    if (Array.isArray(sources)) {
      for (const source of iterator as ArrayIterator<{ content?: unknown } | undefined>)
        if (isByteStream(source?.content)) cancelUnread(source.content);
    }
  }
}

function checked(source: unknown): Checked {
  if (typeof source !== "object" || source === null)
    throw wrongType("each source", "a File or { name, content }", source);
  const { name, content = source } = source as { name?: unknown; content?: unknown };
  const usable = typeof content === "string" || isByteStream(content) ? content : asBytes(content);
  if (usable === undefined) {
    const given = content === source ? undefined : content;
    throw wrongType("a source's content", "a string, bytes, a Blob or a ReadableStream", given);
  }
  return { name: checkString("a source's name", name), content: usable };
}

export async function* partsOf(sources: Sources, query: Query, scope: Scope): AsyncGenerator<Part> {
  let sourceId = 0;
  for await (const { name, content } of checkedSources(sources, scope)) {
    const reading = new Scope({}, scope);
    const origin = { name, sourceId: sourceId++, reading };
    try {
      for await (const [piece, isLast] of piecesOf(content, query, reading)) {
        if (reading.isPauseDue()) await reading.pause();
        yield { origin, piece, isLast };
      }
    } catch (error) {
      if (!reading.isOver) yield { origin, error: asError(error), isLast: true };
    } finally {
      reading.end();
    }
  }
}

/** What a part adds to a task. */
export function weightOf({ piece }: Part): number {
  if (piece === undefined) return SOURCE_BYTES;
  return SOURCE_BYTES + ("text" in piece ? piece.text.length : piece.to - piece.from);
}

type Cut<Of extends Piece = Piece> = [piece: Of, isLast: boolean];

function piecesOf(
  content: Content,
  query: Query,
  scope: Scope,
): Iterable<Cut> | AsyncIterable<Cut> {
  if (typeof content === "string") return cutString(withoutMark(content), query);
  return canSend(content) ? rangesOf(content, false) : cutStream(content, query, scope);
}

export function* rangesOf(blob: Blob, isString: boolean): Generator<Cut<BlobRange>> {
  for (let from = 0; from === 0 || from < blob.size; from += TASK_BYTES) {
    const to = Math.min(blob.size, from + TASK_BYTES);
    yield [{ blob, from, to, isString }, to === blob.size];
  }
}

function* cutString(text: string, { rules }: Query): Generator<Cut> {
  const terminator = String.fromCharCode(rules.terminator);
  for (let from = 0, to = -1; to < text.length; from = to) {
    to = (rules.acrossLines ? 0 : text.indexOf(terminator, from + TASK_BYTES) + 1) || text.length;
    const isLast = to === text.length;
    yield [{ text: text.slice(from, to), isWhole: isLast && from === 0 }, isLast];
  }
}

/** Each piece is a copy, so that the worker can take it and the caller's buffers stay whole. */
async function* cutStream(
  content: Uint8Array | ByteStream,
  { rules, encoding }: Query,
  scope: Scope,
): AsyncGenerator<Cut> {
  const decoder = new Decoder(encoding);
  let unread = ArrayBuffer.isView(content) ? content.length : isBlob(content) ? content.size : NaN;
  let [held, heldBytes, isFirst] = [new Array<Uint8Array>(), 0, true];
  const cut = (last: Uint8Array, isLast: boolean): Cut => {
    const text = concatenate([...held, last], Uint8Array) as Uint8Array<ArrayBuffer>;
    const isWhole = isFirst && isLast;
    [held, heldBytes, isFirst] = [[], 0, false];
    return [{ text, isWhole }, isLast];
  };
  for await (const chunk of chunksOf(content, scope)) {
    const isLast = (unread -= chunk.length) === 0;
    const bytes = decoder.decode(chunk, isLast);
    const end = rules.acrossLines ? 0 : lastLineEnd(bytes, rules);
    // The worker finds fault with a line that is too long, however little of it it gets.
    if (isLast || (!rules.acrossLines && heldBytes > rules.lineLimit)) {
      yield cut(bytes, true);
      return;
    }
    if (end > 0) yield cut(bytes.subarray(0, end), false);
    held.push(new Uint8Array(bytes.subarray(end)));
    if ((heldBytes += bytes.length - end) > MAX_LINE_LIMIT && rules.acrossLines) throw tooLarge();
  }
  yield cut(decoder.flush(), true);
}
