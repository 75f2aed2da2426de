/** What the tests of precompiled patterns share. They use the built package, as its users do. */

import { crc32 } from "node:zlib";
import type { SearchOptions } from "linrex";
import type { PrecompiledRegex } from "linrex/runtime";

export const LAYOUTS = ["dense", "sparse"] as const;
const HEADER_BYTES = 12;

type Searches = Pick<PrecompiledRegex, keyof PrecompiledRegex>;

/** What the five methods answer, as text, which is quick to compare however long. */
export function answers(regex: Searches, input: string | Uint8Array, at?: SearchOptions): object {
  return {
    isMatch: regex.isMatch(input, at),
    find: regex.find(input, at),
    findAll: Array.from(
      regex.findAll(input, at),
      ({ start, end, patternIndex }) => `${start}-${end}:${patternIndex}`,
    ).join(" "),
    count: regex.count(input, at),
    spans: regex.spans(input, at).join(),
  };
}

export function bodyOf(data: Uint8Array): Uint8Array {
  return data.slice(HEADER_BYTES, -4);
}

/** Puts the envelope around a body, from the format's description and with zlib's checksum. */
export function seal(body: ArrayLike<number>, version = 1): Uint8Array {
  const data = Buffer.alloc(HEADER_BYTES + body.length + 4);
  data.write("\x89LRX", "latin1");
  data.writeUInt32LE(version, 4);
  data.writeUInt32LE(data.length, 8);
  data.set(body, HEADER_BYTES);
  data.writeUInt32LE(crc32(data.subarray(0, -4)), data.length - 4);
  return new Uint8Array(data);
}
