/** Finds the NUL bytes that show a file to be binary. */

/** As in ripgrep, a NUL among this many bytes makes all of a file binary. */
export const HEAD_BYTES = 64 << 10;

/** `Uint8Array`'s own `indexOf` is many times slower. */
const { indexOf } = Buffer.prototype as { indexOf: (byte: number, from: number) => number };

export function findNul(bytes: Uint8Array, from = 0): number {
  return indexOf.call(bytes, 0, from);
}

/** Binary data may have no other end of a line for gigabytes. */
export function endLinesAtNul(bytes: Uint8Array, from: number, terminator: number): void {
  for (let at = from; at < bytes.length; at++) if (bytes[at] === 0) bytes[at] = terminator;
}
