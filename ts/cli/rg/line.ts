/** A line that a search reports. With -U it may be a run of lines. One object serves for all. */

const [CARRIAGE_RETURN, LINE_FEED] = [13, 10];

export class Line {
  isMatch = false;
  number = 0;
  /** How many lines it is. */
  count = 1;
  /** Where `start` lies in the file. */
  offset = 0;
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  /** After the terminator, if the line has one. */
  end = 0;
  /** The start and end of each match, as indices into `bytes`. */
  spans = new Int32Array(16);
  spanCount = 0;

  addSpan(start: number, end: number): void {
    const at = 2 * this.spanCount++;
    if (at === this.spans.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.spans);
      this.spans = larger;
    }
    this.spans[at] = start;
    this.spans[at + 1] = end;
  }
}

/** How lines end: `\n`, `\r\n` or NUL. */
export class LineEnd {
  /** What is printed to end a line. */
  readonly bytes: Uint8Array;
  /** What divides the lines of a file. */
  readonly byte: number;

  constructor(text: string) {
    this.bytes = Buffer.from(text);
    this.byte = text.charCodeAt(text.length - 1);
  }

  /** The end of the text in `start..end`, less any terminator. */
  strip(bytes: Uint8Array, start: number, end: number): number {
    if (end === start || bytes[end - 1] !== this.byte) return end;
    const isPair = this.bytes.length > 1 && end - 1 > start && bytes[end - 2] === CARRIAGE_RETURN;
    return end - (isPair ? 2 : 1);
  }

  /** The end of the first line in `start..end`, with its terminator. */
  next(bytes: Uint8Array, start: number, end: number): number {
    while (start < end && bytes[start++] !== this.byte);
    return start;
  }

  count(bytes: Uint8Array, start: number, end: number): number {
    let lines = 0;
    for (; start < end; lines++) start = this.next(bytes, start, end);
    return lines;
  }

  /** Steps over ASCII white space, but never over a part of the terminator. */
  skipSpace(bytes: Uint8Array, start: number, end: number): number {
    const [TAB, SPACE] = [LINE_FEED - 1, 32];
    for (; start < end; start++) {
      const byte = bytes[start];
      const isSpace = byte === SPACE || (byte >= TAB && byte <= CARRIAGE_RETURN);
      if (!isSpace || this.bytes.includes(byte)) break;
    }
    return start;
  }
}
