/** Where grep leaves its standard input, for the next program that reads it. */

import { readFileSync } from "node:fs";
import { read, STDIN } from "../blocking.js";

/**
 * Node cannot seek. So to leave a file just past a line, the search reads by position from here,
 * and `skipInput` then moves on. Only Linux tells where that is.
 */
export function inputPosition(): number | undefined {
  const FIELD = "pos:";
  try {
    const facts = readFileSync(`/proc/self/fdinfo/${STDIN}`, "latin1");
    return facts.startsWith(FIELD) ? parseInt(facts.slice(FIELD.length)) : undefined;
  } catch {
    return undefined;
  }
}

export function skipInput(bytes: number): void {
  const buffer = Buffer.allocUnsafe(Math.min(bytes, 64 << 10));
  for (let count = 1; bytes > 0 && count > 0; bytes -= count) {
    count = read(STDIN, buffer.subarray(0, Math.min(bytes, buffer.length)));
  }
}
