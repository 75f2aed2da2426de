/**
 * File names and arguments are bytes, which need not be UTF-8. Here they are plain strings, in
 * which each byte that is not UTF-8 is a lone surrogate from U+DC80 to U+DCFF, as in Python.
 */

import { isUtf8 } from "node:buffer";

const ESCAPE_BASE = 0xdc00;

export function fromOsBytes(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  let text = "";
  let validFrom = 0;
  for (let at = 0; at < buffer.length;) {
    const length = charLength(buffer, at);
    if (length > 0) {
      at += length;
    } else {
      text += buffer.toString("utf8", validFrom, at);
      text += String.fromCharCode(ESCAPE_BASE + buffer[at]);
      validFrom = ++at;
    }
  }
  return text + buffer.toString("utf8", validFrom);
}

export function toOsBytes(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(3 * text.length);
  let length = 0;
  for (const char of text) {
    const byte = char.charCodeAt(0) - ESCAPE_BASE;
    if (byte >= 0x80 && byte <= 0xff) bytes[length++] = byte;
    else length += bytes.write(char, length);
  }
  return bytes.subarray(0, length);
}

const scratch = new Uint8Array(256);
const scratchViews: (Uint8Array | undefined)[] = new Array<undefined>(scratch.length + 1);

/** As `toOsBytes`, but valid only until the next call. A usual path costs no allocation. */
export function toScratchBytes(text: string): Uint8Array {
  if (text.length > scratch.length) return toOsBytes(text);
  let bits = 0;
  for (let at = 0; at < text.length; at++) bits |= scratch[at] = text.charCodeAt(at);
  if (bits >= 0x80) return toOsBytes(text);
  return (scratchViews[text.length] ??= scratch.subarray(0, text.length));
}

/** What the functions of `node:fs` take. */
export function toOsPath(path: string): string | Buffer {
  return path.isWellFormed() ? path : toOsBytes(path);
}

/** The length of the UTF-8 character at `at`, or 0 if there is no whole one. */
function charLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  return isUtf8(bytes.subarray(at, at + length)) ? length : 0;
}
