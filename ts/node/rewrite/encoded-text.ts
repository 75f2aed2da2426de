/**
 * Carries the edits of a file's text back to its bytes.
 *
 * Encoding all of the new text would lose what does not survive decoding: a lone surrogate, a stray
 * byte, or the second of two spellings in Shift_JIS. So only the replacements are encoded.
 */

import { isAscii, isUtf8 } from "node:buffer";
import { Decoder, markOf } from "../../lines/decode.js";
import { textDecoderFor, UTF8 } from "../../lines/encodings.js";
import { isContinuation } from "../../lines/utf8.js";
import { Editor, type Change } from "./change.js";
import { leftAlone } from "./errors.js";

/** Throws for a character that the encoding lacks. */
export type Encode = (text: string) => Uint8Array;
/** From an offset in the text to one in the bytes after the BOM. The offsets must ascend. */
type Locate = (offset: number) => number;

/** What its bytes mean depends on the escapes before them, so none can be replaced alone. */
export const STATEFUL_ENCODING = "iso-2022-jp";
const REPLACEMENT_CHARACTER = "\ufffd";
/** A byte of a legacy encoding decodes to no more UTF-8, and a decoder holds back no more bytes. */
const MAX_GROWTH = 3;
const MAX_HELD_BYTES = 3;

let loadLegacyEncoder: (encoding: string) => Encode;

/** `load` is called only once a file in a legacy encoding changes. */
export function provideLegacyEncoder(load: typeof loadLegacyEncoder): void {
  loadLegacyEncoder = load;
}

export class EncodedText {
  /** The UTF-8 that is searched. It has no BOM. */
  readonly text: Buffer;
  readonly encoding: string;
  readonly #bytes: Buffer;
  readonly #markLength: number;

  /** With `sniffs`, a BOM wins over `encoding`. */
  constructor(bytes: Buffer, encoding: string, sniffs: boolean) {
    const mark = sniffs ? markOf(bytes) : undefined;
    this.encoding = mark?.encoding ?? encoding;
    this.#bytes = bytes;
    this.#markLength = mark?.bytes.length ?? 0;
    this.text = this.#decode(bytes.subarray(this.#markLength));
  }

  /** The same change to the file's bytes. */
  encode(change: Change): Change {
    const markLength = this.#markLength;
    if (this.encoding === UTF8 && markLength === 0) return change;
    const [locate, encode] = [this.#locator(), this.#encoder()];
    const editor = new Editor(this.#bytes, Infinity);
    for (const { start, end, newStart, newEnd } of change.edits()) {
      editor.remove(markLength + locate(start), markLength + locate(end));
      editor.insert(encode(change.after.subarray(newStart, newEnd)));
    }
    const encoded = editor.finish();
    // A stray byte before a replacement could take its first byte for the rest of a character.
    if (!this.#decode(encoded.after.subarray(markLength)).equals(change.after))
      throw leftAlone("cannot-encode", `the result would be misread as ${this.encoding}`);
    return encoded;
  }

  #decode(bytes: Uint8Array): Buffer {
    const text = new Decoder(this.encoding, false).decode(bytes, true);
    return Buffer.from(text.buffer, text.byteOffset, text.length);
  }

  #locator(): Locate {
    const { text, encoding } = this;
    if (encoding === UTF8) return (offset) => offset;
    const bytes = this.#bytes.subarray(this.#markLength);
    const locate = isUtf16(encoding) ? utf16Locator(text) : legacyLocator(text, bytes, encoding);
    return (offset) => {
      if (isContinuation(text[offset]))
        throw leftAlone("cannot-encode", `a match divides a character of ${encoding}`);
      // The file may end in a part of a character.
      return offset === text.length ? bytes.length : locate(offset);
    };
  }

  #encoder(): (piece: Buffer) => Uint8Array {
    const { encoding } = this;
    if (encoding === UTF8) return (piece) => piece;
    const encode = isUtf16(encoding) ? utf16Encoder(encoding) : legacyEncoder(encoding);
    const isDamaged = this.text.includes(REPLACEMENT_CHARACTER);
    const isAsciiKept = !isUtf16(encoding);
    return (piece) => {
      if (isAsciiKept && isAscii(piece)) return piece;
      const text = piece.toString();
      if (!isUtf8(piece) || (isDamaged && text.includes(REPLACEMENT_CHARACTER)))
        throw leftAlone("cannot-encode", `a replacement has bytes that are not ${encoding}`);
      const bytes = encode(text);
      if (bytes !== undefined) return bytes;
      const lacking = Array.from(text).find((char) => encode(char) === undefined) ?? text;
      throw leftAlone("cannot-encode", `${encoding} cannot hold ${JSON.stringify(lacking)}`);
    };
  }
}

function isUtf16(encoding: string): boolean {
  return encoding.startsWith("utf-16");
}

function utf16Encoder(encoding: string): Encode {
  return (text) => {
    const bytes = Buffer.from(text, "utf16le");
    return encoding === "utf-16be" ? bytes.swap16() : bytes;
  };
}

/** Shift_JIS, for one, takes `¥` and writes a backslash. So what it writes is read back. */
function legacyEncoder(encoding: string): (text: string) => Uint8Array | undefined {
  const [encode, decoder] = [loadLegacyEncoder(encoding), textDecoderFor(encoding)];
  return (text) => {
    try {
      const bytes = encode(text);
      return decoder.decode(bytes) === text ? bytes : undefined;
    } catch {
      return undefined;
    }
  };
}

function utf16Locator(text: Buffer): Locate {
  let [at, units] = [0, 0];
  return (offset) => {
    for (; at < offset; at++) if (!isContinuation(text[at])) units += text[at] >= 0xf0 ? 2 : 1;
    return 2 * units;
  };
}

/** Decodes up to the offset, in steps that shrink so as not to pass it. */
function legacyLocator(text: Buffer, bytes: Buffer, encoding: string): Locate {
  const decoder = textDecoderFor(encoding);
  let [read, decoded] = [0, 0];
  return (offset) => {
    while (decoded < offset && read < bytes.length) {
      if (text[decoded] < 0x80 && text[decoded] === bytes[read]) {
        decoded++;
        read++;
        continue;
      }
      const step = Math.max(1, Math.floor((offset - decoded - 1) / MAX_GROWTH) - MAX_HELD_BYTES);
      const chunk = bytes.subarray(read, (read += step));
      decoded += Buffer.byteLength(decoder.decode(chunk, { stream: read < bytes.length }));
    }
    // A stray byte comes out only together with the ASCII that follows it.
    return read - (decoded - offset);
  };
}
