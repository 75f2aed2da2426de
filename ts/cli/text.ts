/** Reads a file as UTF-8, a block of whole lines at a time. */

import { LINE_FEED, read } from "./io.js";

/** As ripgrep's, since what is printed of a binary file depends on it. */
const BLOCK_BYTES = 64 << 10;
/** The most that one search can hold. */
const MAX_LINE_BYTES = 1 << 30;

const MARKS = [
  { encoding: "utf-8", bytes: Buffer.of(0xef, 0xbb, 0xbf) },
  { encoding: "utf-16le", bytes: Buffer.of(0xff, 0xfe) },
  { encoding: "utf-16be", bytes: Buffer.of(0xfe, 0xff) },
];

export interface Text {
  readonly hasByteOrderMark: boolean;
  /** Each is valid until the next is asked for. */
  readonly pieces: Iterable<Buffer>;
}

/** Drops a byte order mark, and decodes UTF-16 that has one. All else is left as it is. */
export function readText(file: number): Text {
  const buffer = Buffer.allocUnsafe(BLOCK_BYTES);
  let length = 0;
  const mayBeMark = ({ bytes }: { bytes: Buffer }): boolean =>
    length < bytes.length && bytes.subarray(0, length).equals(buffer.subarray(0, length));
  for (let count = 1; count > 0 && MARKS.some(mayBeMark); length += count) {
    count = read(file, buffer.subarray(length));
  }
  const head = buffer.subarray(0, length);
  const mark = MARKS.find(({ bytes }) => bytes.equals(head.subarray(0, bytes.length)));

  function* raw(): Iterable<Buffer> {
    yield head.subarray(mark?.bytes.length);
    while (length > 0 && (length = read(file, buffer)) > 0) yield buffer.subarray(0, length);
  }
  const isUtf8 = mark === undefined || mark.encoding === "utf-8";
  return {
    hasByteOrderMark: mark !== undefined,
    pieces: isUtf8 ? raw() : decode(raw(), mark.encoding),
  };
}

function* decode(pieces: Iterable<Buffer>, encoding: string): Iterable<Buffer> {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  for (const piece of pieces) yield Buffer.from(decoder.decode(piece, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Regroups pieces into blocks of whole lines. A block leaves out its last line feed. */
export function* blocksOfLines(pieces: Iterable<Buffer>): Iterable<Buffer> {
  let buffer = Buffer.allocUnsafe(2 * BLOCK_BYTES);
  let length = 0;
  for (const piece of pieces) {
    if (length + piece.length > buffer.length) {
      if (length + piece.length > MAX_LINE_BYTES) throw new Error("a line is longer than 1 GiB");
      const larger = Buffer.allocUnsafe(Math.min(MAX_LINE_BYTES, 2 * (length + piece.length)));
      buffer.copy(larger, 0, 0, length);
      buffer = larger;
    }
    const lastFeed = piece.lastIndexOf(LINE_FEED);
    length += piece.copy(buffer, length);
    if (lastFeed >= 0) {
      yield buffer.subarray(0, length - piece.length + lastFeed);
      length = piece.copy(buffer, 0, lastFeed + 1);
    }
  }
  if (length > 0) yield buffer.subarray(0, length);
}
