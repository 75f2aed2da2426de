/**
 * A source of a corpus that is appended to. Its bytes are only joined, so a line, a character or a BOM
 * may be cut anywhere.
 */

import { typeOf, unshared, type InputType } from "../core/bytes.js";
import { readBlob } from "../lines/chunks.js";
import { markOf, markOfString, MAX_MARK_BYTES, NO_BYTES } from "../lines/decode.js";
import { UTF8 } from "../lines/encodings.js";
import { encodeWtf8, textOf, withoutMark } from "../lines/utf8.js";
import { sendableBlob } from "../parallel/endpoint.js";
import type { Call } from "./calls.js";
import { rangesOf, type Origin, type Part } from "./parts.js";
import { HALF_BYTES, type BlobRange } from "./protocol.js";
import { runOnShards, type PieceAt } from "./shards.js";

/** The latest bytes become a blob once there are this many. */
const MAX_TAIL_BYTES = 1 << 20;

interface Contents {
  readonly type: InputType;
  /** The first bytes, which may be a BOM. */
  readonly head: readonly number[];
  readonly blobs: readonly Blob[];
  /** The bytes after the blobs. Its buffer has room for more, where nothing reads. */
  readonly tail: Uint8Array<ArrayBuffer>;
  /** A high surrogate at the very end, which the next string may complete. */
  readonly half: string;
}

/** It never changes: to append gives another. So an append that fails leaves nothing behind. */
export class GrowingSource {
  readonly #origin: Origin;
  readonly #contents: Contents;

  private constructor(origin: Origin, contents: Contents) {
    this.#origin = origin;
    this.#contents = contents;
  }

  /** The source that a corpus keeps as these pieces. */
  static async of(origin: Origin, pieces: readonly PieceAt[], call: Call): Promise<GrowingSource> {
    const contents = { type: origin.type, head: [], blobs: [], tail: new Uint8Array(0), half: "" };
    const empty = new GrowingSource(origin, contents);
    if (origin.isBorrowed) await replaceWithCopy(pieces, call);
    const piece = pieces[0].shard.pieces[pieces[0].index];
    if ("content" in piece) {
      const { content } = piece;
      return typeof content === "string" ? empty.#plusUnits(content) : empty.plus(content);
    }
    const { blob, isString } = piece;
    const head = [...(await readBlob(blob, 0, MAX_MARK_BYTES))];
    const end = isString ? await readBlob(blob, blob.size - HALF_BYTES, blob.size) : NO_BYTES;
    const half = end[0] === 0xed ? halfAtEnd(textOf(end, true)) : "";
    const blobs = [half === "" ? blob : blob.slice(0, -HALF_BYTES)];
    return empty.#with({ head, blobs, half });
  }

  /** Bytes make all of it a source of bytes, to which strings add their UTF-8. */
  plus(chunk: string | Uint8Array): GrowingSource {
    const { head, half } = this.#contents;
    if (chunk.length === 0) return this;
    if (typeof chunk !== "string")
      return this.#plusBytes(encodeWtf8(half))
        .#plusBytes(chunk)
        .#with({ type: typeOf(chunk), half: "" });
    if (head.length === 0 && half === "") {
      const origin = { ...this.#origin, mark: this.#origin.mark ?? markOfString(chunk) };
      const empty = new GrowingSource(origin, { ...this.#contents, type: "string" });
      return empty.#plusUnits(withoutMark(chunk));
    }
    const encoding = markOf(Uint8Array.from(head))?.encoding ?? UTF8;
    if (encoding !== UTF8)
      throw new TypeError(
        `the source is in ${encoding}, so its content must be bytes, not a string`,
      );
    return this.#plusUnits(chunk);
  }

  /** This makes a blob, so it is left until the source is searched. */
  parts(): Part<BlobRange>[] {
    const { type, blobs, tail, half } = this.#contents;
    const origin = { ...this.#origin, type };
    const ranges = rangesOf(sendableBlob([...blobs, tail, encodeWtf8(half)]), type === "string");
    return Array.from(ranges, ([piece, isLast]) => ({ origin, piece, isLast }));
  }

  #plusUnits(units: string): GrowingSource {
    const text = this.#contents.half + units;
    const half = halfAtEnd(text);
    return this.#plusBytes(encodeWtf8(text.slice(0, text.length - half.length))).#with({ half });
  }

  #plusBytes(bytes: Uint8Array): GrowingSource {
    const { blobs, tail } = this.#contents;
    const head = [...this.#contents.head, ...bytes.subarray(0, MAX_MARK_BYTES)];
    head.splice(MAX_MARK_BYTES);
    const length = tail.length + bytes.length;
    if (length >= MAX_TAIL_BYTES) {
      const blob = sendableBlob([tail, unshared(bytes)]);
      return this.#with({ head, blobs: [...blobs, blob], tail: new Uint8Array(0) });
    }
    const hasRoom = length <= tail.buffer.byteLength;
    const longer = new Uint8Array(hasRoom ? tail.buffer : new ArrayBuffer(2 * length), 0, length);
    if (!hasRoom) longer.set(tail);
    longer.set(bytes, tail.length);
    return this.#with({ head, tail: longer });
  }

  #with(changes: Partial<Contents>): GrowingSource {
    return new GrowingSource(this.#origin, { ...this.#contents, ...changes });
  }
}

/**
 * A browser refuses to read a file that has changed on disk, as a growing log has. But the workers hold its bytes.
 * The ranges themselves take the copy, so that earlier selections have it too.
 */
async function replaceWithCopy(pieces: readonly PieceAt[], call: Call): Promise<void> {
  const blobs = [];
  for (const { shard, index } of pieces) {
    const bytes = await runOnShards([shard], call, (it, held) => it.copyBytes(held), [index]);
    blobs.push(sendableBlob([unshared(bytes)]));
  }
  const blob = sendableBlob(blobs);
  for (const { shard, index } of pieces) Object.assign(shard.pieces[index], { blob });
}

function halfAtEnd(text: string): string {
  return text.charCodeAt(text.length - 1) >> 10 === 0xd800 >> 10 ? text.slice(-1) : "";
}
