/** Reads blobs, streams and iterables, in steps that are small enough to search between pauses. */

import { inputShrunk } from "../errors.js";
import { asBytes } from "../regex/bytes.js";
import { wrongType } from "../regex/check.js";
import type { Scope } from "./cancel.js";

export type ByteStream = Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** Each read of a blob is a round trip to another thread or process. */
const BLOB_READ_BYTES = 1 << 20;
const STEP_BYTES = 256 << 10;

function has(value: unknown, method: string | symbol): boolean {
  return typeof value === "object" && typeof Reflect.get(value ?? {}, method) === "function";
}

export function isBlob(value: unknown): value is Blob {
  return has(value, "slice") && "size" in (value as object);
}

export function isByteStream(value: unknown): value is ByteStream {
  return isBlob(value) || has(value, "getReader") || has(value, Symbol.asyncIterator);
}

export async function readBlob(blob: Blob, from: number, to: number): Promise<Uint8Array> {
  const part = from === 0 && to >= blob.size ? blob : blob.slice(from, to);
  return new Uint8Array(await (has(part, "arrayBuffer") ? part.arrayBuffer() : readAsFile(part)));
}

/** The blobs of jsdom can be read in no other way. */
function readAsFile(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error ?? new Error("the blob could not be read"));
    reader.readAsArrayBuffer(blob);
  });
}

/** Reads only when asked. Once the scope or the loop ends, the source is cancelled. */
export async function* chunksOf(
  source: ByteStream | Uint8Array,
  scope: Scope,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of ArrayBuffer.isView(source)
    ? [source]
    : itemsOf(opened(source), scope)) {
    const bytes = asBytes(chunk);
    if (bytes === undefined) throw wrongType("each chunk of a stream", "a Uint8Array", chunk);
    // An endless run of empty chunks must pause too.
    for (let from = 0, { length } = bytes; from === 0 || from < length; from += STEP_BYTES) {
      if (scope.isPauseDue()) await scope.pause();
      if (bytes.length < length) throw inputShrunk();
      yield bytes.subarray(from, from + STEP_BYTES);
    }
  }
}

/** As `for await`, which could not be left while it waits for an idle source. */
export async function* itemsOf<Item>(
  iterator: AsyncIterator<Item> | Iterator<Item>,
  scope: Scope,
): AsyncGenerator<Item> {
  let isOpen = true;
  const leave = () => {
    if (!isOpen) return;
    isOpen = false;
    void quietly(() => iterator.return?.());
  };
  const forget = scope.onEnd(leave);
  try {
    for (;;) {
      if (scope.isPauseDue()) await scope.pause();
      const next = await scope.race(iterator.next());
      if (next.done) break;
      yield next.value;
    }
    isOpen = false;
  } finally {
    forget();
    leave();
  }
}

/** Lets go of a source that will never be read. */
export function cancelUnread(source: ByteStream): void {
  void quietly(() => opened(source).return?.());
}

/** Nobody is left to hear of a failure to close. */
async function quietly(close: () => unknown): Promise<void> {
  try {
    await close();
  } catch {
    return;
  }
}

function opened(source: ByteStream): AsyncIterator<unknown> {
  if (isBlob(source)) return slicesOf(source);
  if (!("getReader" in source)) {
    const iterator = source[Symbol.asyncIterator]();
    const { destroy } = source as { destroy?: () => void };
    return {
      next: () => iterator.next(),
      async return() {
        // The iterator of a Node stream would first wait for the read that is under way.
        if (has(source, "pipe")) destroy?.call(source);
        return (await iterator.return?.()) ?? { done: true, value: undefined };
      },
    };
  }
  const reader = source.getReader();
  return {
    async next() {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result;
    },
    async return() {
      const cancelled = reader.cancel();
      reader.releaseLock();
      await cancelled;
      return { done: true, value: undefined };
    },
  };
}

async function* slicesOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let from = 0; from < blob.size; from += BLOB_READ_BYTES)
    yield await readBlob(blob, from, from + BLOB_READ_BYTES);
}
