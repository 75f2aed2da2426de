/** Blocking reads and writes. A slow reader of the output holds the search up, so nothing piles up. */

import { readSync, writeSync } from "node:fs";

export const LINE_FEED = 10;
const MAX_LOOPED_BYTES = 128;

/** Nothing more can be printed, so the search is over. */
export class OutputError extends Error {
  /** Whoever read the output has gone, as `head` does. */
  get isClosedPipe(): boolean {
    return codeOf(this.cause) === "EPIPE" || codeOf(this.cause) === "ECONNRESET";
  }
}

export function read(file: number, into: Uint8Array): number {
  try {
    return whenReady(() => readSync(file, into));
  } catch (error) {
    // This is how Windows reports the end of a pipe.
    if (codeOf(error) === "EOF") return 0;
    throw error;
  }
}

export function print(bytes: Uint8Array): void {
  try {
    for (let at = 0; at < bytes.length;) at += whenReady(() => writeSync(1, bytes, at));
  } catch (error) {
    throw new OutputError(`cannot print: ${(error as Error).message}`, { cause: error });
  }
}

export function complain(message: string): void {
  console.error(`linrex: ${message}`);
}

/** Gathers small pieces of output into large writes. */
export class Printer {
  readonly #buffer = Buffer.allocUnsafe(64 << 10);
  #length = 0;

  add(piece: string | Uint8Array): void {
    const mostBytes = typeof piece === "string" ? 3 * piece.length : piece.length;
    if (this.#length + mostBytes > this.#buffer.length) this.flush();
    if (mostBytes > this.#buffer.length) {
      print(typeof piece === "string" ? Buffer.from(piece) : piece);
    } else if (typeof piece === "string") {
      this.#length += this.#buffer.write(piece, this.#length);
    } else {
      this.#buffer.set(piece, this.#length);
      this.#length += piece.length;
    }
  }

  /** Adds a part of `block` and a line feed. For a usual line, a view costs more than this loop. */
  addLine(block: Uint8Array, start: number, end: number): void {
    if (end - start > MAX_LOOPED_BYTES) {
      this.add(block.subarray(start, end));
      start = end;
    }
    if (this.#length + end - start >= this.#buffer.length) this.flush();
    const buffer = this.#buffer;
    let length = this.#length;
    while (start < end) buffer[length++] = block[start++];
    buffer[length] = LINE_FEED;
    this.#length = length + 1;
  }

  flush(): void {
    const pending = this.#buffer.subarray(0, this.#length);
    this.#length = 0;
    print(pending);
  }
}

/** Another process that shares a pipe may have made it non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}
