/** Reads a small text file, such as a list of patterns, however an editor or a shell saved it. */

import { fromOsBytes } from "./os-text.js";

const BYTE_ORDER_MARK = "\ufeff";

/** Without their line ends. Bytes that are not UTF-8 are kept, as `fromOsBytes` keeps them. */
export function decodeLines(bytes: Uint8Array): string[] {
  const encoding = utf16Kind(bytes);
  let text = encoding ? new TextDecoder(encoding).decode(bytes) : fromOsBytes(bytes);
  if (text.startsWith(BYTE_ORDER_MARK)) text = text.slice(1);
  const lines = text.split(text.includes("\n") ? "\n" : "\r");
  if (lines.at(-1) === "") lines.pop();
  if (!text.includes("\r")) return lines;
  return lines.map((line) => (line.endsWith("\r") ? line.slice(0, -1) : line));
}

function utf16Kind(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes.length < 4 || bytes.length % 2 !== 0 || !bytes.includes(0)) return undefined;
  // With no mark it shows in the first character and most others, whose high byte is zero.
  const high = bytes[0] === 0 ? 0 : 1;
  const isNarrow = (at: number): boolean => bytes[at + high] === 0 && bytes[at + 1 - high] !== 0;
  let narrow = 0;
  for (let at = 0; at < bytes.length; at += 2) if (isNarrow(at)) narrow++;
  if (!isNarrow(0) || narrow <= bytes.length / 4) return undefined;
  return high === 0 ? "utf-16be" : "utf-16le";
}
