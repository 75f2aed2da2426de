/**
 * Finds the decoder of an encoding, as the WHATWG Encoding Standard defines it.
 *
 * Browsers follow the standard. Node does for UTF-8 and UTF-16, but reads `8C 63` in EUC-KR as two
 * characters, for one. So its entries provide a library for all the other encodings.
 */

import { checkString } from "../core/check.js";

export const UTF8 = "utf-8";
const UNICODE_LABELS = [UTF8, "utf8", "utf-16le", "utf-16be"];

export type TextDecoderClass = new (label: string, options: { ignoreBOM: boolean }) => TextDecoder;

let loadLegacyDecoder = (): TextDecoderClass => TextDecoder;

/** `load` is called only once an encoding needs it. */
export function provideLegacyDecoder(load: () => TextDecoderClass): void {
  loadLegacyDecoder = load;
}

/** The decoder keeps a BOM. An unknown label is a `RangeError`. */
export function textDecoderFor(label: string): TextDecoder {
  const Class = UNICODE_LABELS.includes(label) ? TextDecoder : loadLegacyDecoder();
  try {
    return new Class(label, { ignoreBOM: true });
  } catch (cause) {
    throw new RangeError(
      `encoding must be a label that TextDecoder knows, such as "utf-16le" or "latin1", not ${JSON.stringify(label)}`,
      { cause },
    );
  }
}

/** The standard's name for a label, such as `"shift_jis"` for `"sjis"`. */
export function canonicalEncoding(label: unknown): string {
  return label === UTF8 ? UTF8 : textDecoderFor(checkString("encoding", label)).encoding;
}
