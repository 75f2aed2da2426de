/**
 * Opens the files of a walk, one at a time.
 *
 * Regular files are read synchronously, in short turns: that is several times as fast as the thread
 * pool, which costs a round trip to open a file, to read it and to close it.
 */

import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import type { Scope } from "../search/cancel.js";
import { Decoder } from "../search/decode.js";
import type { Query } from "../search/query.js";
import { HEAD_BYTES } from "./binary.js";
import type { PathEvent, Place, WalkEvent } from "./types.js";

const CHUNK_BYTES = 256 << 10;

/** A file to search. Its bytes are valid until more bytes or the next file are asked for. */
export interface Opened {
  readonly type: "opened";
  readonly place: Place;
  readonly content: Uint8Array | AsyncIterable<Uint8Array>;
}

export async function* openEach(
  groups: AsyncIterable<Iterable<WalkEvent>>,
  query: Query,
  scope: Scope,
): AsyncGenerator<Opened | PathEvent> {
  const reader = new Reader(query);
  // A search can be cancelled while nobody is asking for its events.
  scope.onEnd(() => reader.close());
  for await (const group of groups) {
    for (const event of group) {
      if (scope.isPauseDue()) await scope.pause();
      yield event.type === "file" ? reader.open(event, event.depth === 0) : event;
      reader.close();
    }
  }
}

class Reader {
  readonly #query: Query;
  readonly #buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  #close: (() => void) | undefined;

  constructor(query: Query) {
    this.#query = query;
  }

  open({ path, fsPath }: Place, mayBePipe: boolean): Opened | PathEvent {
    const place = { path, fsPath };
    try {
      const isRegular = !mayBePipe || statSync(fsPath).isFile();
      const content = isRegular ? this.#openRegular(fsPath) : this.#openStream(fsPath);
      if (content !== undefined) return { type: "opened", place, content };
      return { type: "skipped", ...place, isDirectory: false, reason: "binary" };
    } catch (error) {
      return { type: "error", ...place, error: error as Error };
    }
  }

  close(): void {
    const close = this.#close;
    this.#close = undefined;
    close?.();
  }

  /** Returns nothing for binary data. */
  #openRegular(path: string | Buffer): Opened["content"] | undefined {
    const file = openSync(path, "r");
    this.#close = () => closeSync(file);
    const head = this.#read(file, HEAD_BYTES);
    if (this.#isBinary(head)) return undefined;
    if (head.length === HEAD_BYTES) return this.#chunks(file, head);
    this.close();
    return head;
  }

  #openStream(path: string | Buffer): Opened["content"] {
    // Its iterator throws an error that came earlier, but only a listener makes that a handled one.
    const stream = createReadStream(path).on("error", () => undefined);
    this.#close = () => void stream.destroy();
    return stream;
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- streams are asynchronous iterables
  async *#chunks(file: number, head: Uint8Array): AsyncGenerator<Uint8Array> {
    const own = this.#close;
    for (let chunk = head; chunk.length > 0; chunk = this.#read(file, CHUNK_BYTES)) {
      yield chunk;
      // The number of a closed file may already stand for another.
      if (this.#close !== own) return;
    }
  }

  /** Fewer bytes than `size` are the last. */
  #read(file: number, size: number): Buffer {
    let length = 0;
    for (let count = 1; count > 0 && length < size; length += count) {
      count = readSync(file, this.#buffer, length, size - length, null);
    }
    return this.#buffer.subarray(0, length);
  }

  #isBinary(head: Buffer): boolean {
    const { rules, encoding } = this.#query;
    if (rules.binary !== "quit" || rules.terminator === 0 || !head.includes(0)) return false;
    // UTF-16 is full of zero bytes.
    return new Decoder(encoding).decode(head).includes(0);
  }
}
