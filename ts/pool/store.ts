/** Turns sources into the parts that a corpus keeps: a small one as it is, and any other as a blob. */

import { concatenate, typeOf, unshared } from "../core/bytes.js";
import type { Scope } from "../lines/cancel.js";
import { markOfString } from "../lines/decode.js";
import { isBlob, readBlob } from "../lines/chunks.js";
import { encodeInSteps, withoutMark } from "../lines/utf8.js";
import { sendableBlob } from "../parallel/endpoint.js";
import { asError } from "../parallel/errors.js";
import { rangesOf, type Origin } from "./parts.js";
import { TASK_BYTES } from "./protocol.js";
import type { StoredPart } from "./shards.js";
import { MAX_WHOLE_BYTES, takeEach, type OpenSource, type OpenSources } from "./sources.js";

/** A larger blob is left where it is, which may be on disk. */
const MAX_JOINED_BYTES = 64 << 10;
/** Joining many more at once would hold up the thread. */
const MAX_JOINED_BLOBS = 128;
/** The files of one read are opened in turn, so several reads are under way at once. */
const MAX_READS = 4;

interface SmallBlob {
  readonly source: OpenSource;
  readonly blob: Blob;
  readonly size: number;
}

export async function storeAll(
  sources: OpenSources,
  scope: Scope,
  nextId: () => number,
): Promise<StoredPart[]> {
  const parts: StoredPart[] = [];
  /** It awaits nothing for a source that is small and at hand, as there may be thousands. */
  const store = (source: OpenSource): Promise<void> | undefined => {
    const sourceId = nextId();
    const small = smallPart(source, sourceId);
    if (small === undefined)
      return readParts(source, sourceId).then((read) => read.forEach((part) => parts.push(part)));
    parts.push(small);
    source.close();
    return undefined;
  };
  if (Array.isArray(sources)) {
    await readSmallBlobs(sources, scope);
    for (const source of takeEach(sources)) {
      const storing = store(source);
      if (storing) await storing;
    }
  } else {
    for await (const source of sources) await store(source);
  }
  if (scope.isOver) throw scope.reason;
  return parts;
}

/** Each read is a round trip, which costs more than a small blob's bytes. So many are joined, and read as one. */
async function readSmallBlobs(sources: readonly OpenSource[], scope: Scope): Promise<void> {
  const reads: Promise<void>[] = [];
  let [group, total] = [new Array<SmallBlob>(), 0];
  for (const source of sources) {
    const { blob } = source;
    // One of another kind, as under jsdom, would be joined as the text "[object Blob]".
    if (!(blob instanceof Blob)) continue;
    // Chromium holds up the thread while it asks the disk for a file's size.
    if (scope.isPauseDue()) await scope.pause();
    const { size } = blob;
    if (size > MAX_JOINED_BYTES) continue;
    group.push({ source, blob, size });
    if ((total += size) < TASK_BYTES && group.length < MAX_JOINED_BLOBS) continue;
    reads.push(readJoined(group, total));
    [group, total] = [[], 0];
    await scope.race(reads.at(-MAX_READS));
  }
  await scope.race(Promise.all([...reads, group.length > 0 && readJoined(group, total)]));
}

async function readJoined(group: readonly SmallBlob[], total: number): Promise<void> {
  const joined = new Blob(group.map(({ blob }) => blob));
  const bytes = await readBlob(joined, 0, Infinity).catch(() => undefined);
  // Read one by one, they will show which is at fault.
  if (bytes?.length !== total) return;
  let at = 0;
  for (const { source, size } of group) source.takeBytes(bytes.subarray(at, (at += size)));
}

function smallPart({ name, content }: OpenSource, sourceId: number): StoredPart | undefined {
  if (ArrayBuffer.isView(content))
    return { origin: { name, sourceId, type: typeOf(content) }, piece: { content }, isLast: true };
  if (typeof content !== "string" || content.length > MAX_WHOLE_BYTES) return undefined;
  const piece = { content: withoutMark(content) };
  return {
    origin: { name, sourceId, type: "string", mark: markOfString(content) },
    piece,
    isLast: true,
  };
}

/** A source that cannot be read keeps its place, and every search reports its error. */
async function readParts(source: OpenSource, sourceId: number): Promise<StoredPart[]> {
  const { name, content, reading } = source;
  const origin: Origin = { name, sourceId, type: typeof content === "string" ? "string" : "bytes" };
  if (typeof content === "string") origin.mark = markOfString(content);
  origin.isBorrowed = isBlob(content);
  try {
    const read = isBlob(content) ? content : await readAll(content, origin, reading);
    if (!isBlob(read)) return [{ origin, piece: { content: read }, isLast: true }];
    const ranges = rangesOf(read, origin.type === "string");
    return Array.from(ranges, ([piece, isLast]) => ({ origin, piece, isLast }));
  } catch (error) {
    if (reading.isOver) throw error;
    return [{ origin, error: asError(error), isLast: true }];
  } finally {
    reading.end();
  }
}

/** Making one blob of much data at once would hold up the thread. */
async function readAll(
  content: Exclude<OpenSource["content"], Blob>,
  origin: Origin,
  reading: Scope,
): Promise<Blob | Uint8Array> {
  const isString = typeof content === "string";
  const chunks = isString
    ? encodeInSteps(withoutMark(content))
    : "chunks" in content
      ? content.chunks
      : [content];
  const blobs: Blob[] = [];
  let [held, heldBytes] = [new Array<Uint8Array<ArrayBuffer>>(), 0];
  for await (const chunk of chunks) {
    if (!isString) origin.type = typeOf(chunk);
    if ((heldBytes += chunk.length) < MAX_WHOLE_BYTES) {
      held.push(new Uint8Array(chunk));
    } else {
      blobs.push(sendableBlob([...held, unshared(chunk)]));
      [held, heldBytes] = [[], 0];
    }
    if (reading.isPauseDue()) await reading.pause();
  }
  return blobs.length === 0 ? concatenate(held, Uint8Array) : sendableBlob([...blobs, ...held]);
}
