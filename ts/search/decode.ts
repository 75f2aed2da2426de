/** Turns a source's bytes into the UTF-8 that is searched. UTF-8 itself is left as it is, valid or not. */

import { encoder } from "../binding/encode.js";
import { concatenate, unshared } from "../regex/bytes.js";
import { checkString } from "../regex/check.js";

export const UTF8 = "utf-8";
export const MAX_MARK_BYTES = 3;
export const NO_BYTES = new Uint8Array(0);

export interface Mark {
  readonly encoding: string;
  readonly bytes: readonly number[];
}

const MARKS: readonly Mark[] = [
  { encoding: UTF8, bytes: [0xef, 0xbb, 0xbf] },
  { encoding: "utf-16le", bytes: [0xff, 0xfe] },
  { encoding: "utf-16be", bytes: [0xfe, 0xff] },
];

/**
 * These may wait on three bytes that prove invalid. Node makes room for what a chunk decodes to by the
 * chunk's length alone, and throws if such bytes overflow it.
 */
const LONG_SEQUENCES = new Set(["gb18030", "gbk", "euc-jp", "iso-2022-jp"]);
const MIN_DECODED_BYTES = 4;
/** No sequence goes on past a byte below this. */
const ESCAPE = 0x1b;

export function canonicalEncoding(label: unknown): string {
  if (label === UTF8) return UTF8;
  checkString("encoding", label);
  try {
    return new TextDecoder(label as string).encoding;
  } catch {
    throw new RangeError(
      `encoding must be a label that TextDecoder knows, such as "utf-16le" or "latin1", not ${JSON.stringify(label)}`,
    );
  }
}

/** The byte order mark that `head` begins with. */
export function markOf(head: Uint8Array): Mark | undefined {
  if (!(head[0] >= 0xef)) return undefined;
  return MARKS.find(({ bytes }) => bytes.every((byte, index) => head[index] === byte));
}

/** Decodes one source, chunk by chunk. A BOM wins over the encoding that is given. */
export class Decoder {
  #encoding: string;
  /** The first bytes, for as long as they may yet become a BOM. */
  #head: Uint8Array | undefined;
  #decoder: TextDecoder | undefined;
  /** What is held back, so that the next chunk to decode is not too short. */
  #tail: Uint8Array = NO_BYTES;

  /** `encoding` is a canonical name. Without `sniffs`, a BOM is text like any other. */
  constructor(encoding = UTF8, sniffs = true) {
    this.#encoding = encoding;
    this.#head = sniffs ? NO_BYTES : undefined;
  }

  /** The result may be a view of `chunk`. */
  decode(chunk: Uint8Array, isLast = false): Uint8Array {
    if (this.#head !== undefined) {
      const head = this.#head.length === 0 ? chunk : concatenate([this.#head, chunk], Uint8Array);
      if (!isLast && mayBecomeMark(head)) {
        this.#head = new Uint8Array(head);
        return NO_BYTES;
      }
      const mark = markOf(head);
      this.#head = undefined;
      this.#encoding = mark?.encoding ?? this.#encoding;
      chunk = mark === undefined ? head : head.subarray(mark.bytes.length);
    }
    if (this.#encoding === UTF8) return chunk;
    if (LONG_SEQUENCES.has(this.#encoding)) {
      const bytes = concatenate([this.#tail, chunk], Uint8Array);
      chunk = isLast ? bytes : bytes.subarray(0, safeEnd(bytes));
      this.#tail = bytes.slice(chunk.length);
    }
    this.#decoder ??= new TextDecoder(this.#encoding, { ignoreBOM: true });
    // Some versions of Node misread Windows-1252 unless it is streamed.
    const text = this.#decoder.decode(unshared(chunk), { stream: true });
    return encoder.encode(isLast ? text + this.#decoder.decode() : text);
  }

  flush(): Uint8Array {
    return this.decode(NO_BYTES, true);
  }
}

/** An end that either leaves the decoder waiting on nothing, or leaves enough on both its sides. */
function safeEnd(bytes: Uint8Array): number {
  const from = Math.max(0, bytes.length - 2 * MIN_DECODED_BYTES);
  for (let end = bytes.length; end > from; end--) if (bytes[end - 1] < ESCAPE) return end;
  return from > 0 ? bytes.length - MIN_DECODED_BYTES : 0;
}

function mayBecomeMark(head: Uint8Array): boolean {
  return (
    head.length < MAX_MARK_BYTES &&
    MARKS.some(
      ({ bytes }) => head.length < bytes.length && head.every((byte, at) => byte === bytes[at]),
    )
  );
}
