/** Reads blobs, streams and iterables, in steps that are small enough to search between pauses. */

import { inputShrunk } from "../errors.js";
import { asBytes, copyOf } from "../core/bytes.js";
import { wrongType } from "../core/check.js";
import type { Scope } from "./cancel.js";

export type ByteStream = Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

type Sequence = Iterable<unknown> | AsyncIterable<unknown> | ReadableStream;

interface NodeStream extends AsyncIterable<unknown> {
  on(name: "error" | "readable", listener: (error: unknown) => void): unknown;
  destroy?(): void;
}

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

/**
 * Reads only when asked. From this call on, the source is cancelled once the scope or the loop ends.
 * A chunk is valid until the next is asked for, and must be used before any pause.
 */
export function chunksOf(source: ByteStream | Uint8Array, scope: Scope): AsyncIterable<Uint8Array> {
  if (ArrayBuffer.isView(source)) return inSteps([source], false, scope);
  const readsAhead = has(source, "getReader") || has(source, "pipe");
  return inSteps(itemsOf(isBlob(source) ? slicesOf(source) : source, scope), readsAhead, scope);
}

async function* inSteps(
  chunks: Iterable<unknown> | AsyncIterable<unknown>,
  readsAhead: boolean,
  scope: Scope,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    let bytes = asBytes(chunk);
    if (bytes === undefined) throw wrongType("each chunk of a stream", "a Uint8Array", chunk);
    // Between two steps, such a source may fill the same buffer again.
    if (readsAhead && bytes.length > STEP_BYTES) bytes = copyOf(bytes);
    for (let from = 0, { length } = bytes; from === 0 || from < length; from += STEP_BYTES) {
      if (from > 0 && scope.isPauseDue()) await scope.pause();
      if (bytes.length < length) throw inputShrunk();
      yield bytes.subarray(from, from + STEP_BYTES);
    }
  }
}

/**
 * As `for await`, which could not be left while it waits for an idle source. From this call on, the
 * source is closed when the scope ends, and an error of a Node stream waits until it is read.
 */
export function itemsOf(source: Sequence, scope: Scope): AsyncIterable<unknown> {
  let iterator: Iterator<unknown> | AsyncIterator<unknown> | undefined;
  let failure: { error: unknown } | undefined;
  let isOpen = true;
  const stream = has(source, "pipe") && has(source, "on") ? (source as NodeStream) : undefined;
  // With no listener, an error would end the process.
  stream?.on("error", (error) => (failure ??= { error }));
  // With none for this, Node would discard the output of a child process that has exited.
  stream?.on("readable", () => undefined);
  const close = () => {
    if (!isOpen) return;
    isOpen = false;
    void quietly(() => {
      // The iterator of a Node stream would first wait for the read that is under way.
      stream?.destroy?.();
      return (iterator ?? iteratorOf(source)).return?.();
    });
  };
  const forget = scope.onEnd(close);
  return (async function* () {
    try {
      for (;;) {
        if (scope.isPauseDue()) await scope.pause();
        if (iterator === undefined && failure !== undefined) throw failure.error;
        const next = await scope.race((iterator ??= iteratorOf(source)).next());
        if (next.done) break;
        yield next.value;
      }
      isOpen = false;
    } finally {
      forget();
      close();
    }
  })();
}

/** Nobody is left to hear of a failure to close. */
async function quietly(close: () => unknown): Promise<void> {
  try {
    await close();
  } catch {
    return;
  }
}

function iteratorOf(source: Sequence): Iterator<unknown> | AsyncIterator<unknown> {
  if ("getReader" in source) return readerOf(source);
  return Symbol.asyncIterator in source
    ? source[Symbol.asyncIterator]()
    : source[Symbol.iterator]();
}

/** Not every browser can iterate a stream, and none can leave one during a read. */
function readerOf(source: ReadableStream): AsyncIterator<unknown> {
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
