/** Reads the values of flags. */

import { toOsBytes } from "../../node/os-text.js";
import { consistsOf, DIGITS, HEX_DIGITS } from "../characters.js";

const UNITS: Partial<Record<string, number>> = { K: 2 ** 10, M: 2 ** 20, G: 2 ** 30 };
const ESCAPES: Partial<Record<string, number>> = { 0: 0, t: 9, n: 10, r: 13, "\\": 92 };

export function readCount(text: string): number {
  const digits = text.startsWith("+") ? text.slice(1) : text;
  if (!consistsOf(digits, DIGITS)) throw new Error(`'${text}' is not a whole number from 0 up`);
  return checkFits(BigInt(digits), text);
}

/** Reads `512`, `8K`, `10M` or `1G`. */
export function readSize(text: string): number {
  const unit = UNITS[text.slice(-1)];
  const digits = unit === undefined ? text : text.slice(0, -1);
  if (!consistsOf(digits, DIGITS)) {
    throw new Error(`'${text}' is not a size: write digits, and then K, M or G if you like`);
  }
  return checkFits(BigInt(digits) * BigInt(unit ?? 1), text);
}

function checkFits(value: bigint, text: string): number {
  if (value >= 2n ** 64n) throw new Error(`'${text}' is too large`);
  return Math.min(Number(value), Number.MAX_SAFE_INTEGER);
}

export function readChoice<Choice extends string>(
  text: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((known) => known === text);
  if (choice === undefined) throw new Error(`'${text}' is not one of ${choices.join(", ")}`);
  return choice;
}

/** Reads `\t`, `\n`, `\r`, `\0`, `\\` and `\x7F`. Any other backslash stands for itself. */
export function readEscaped(text: string): Uint8Array {
  const written = toOsBytes(text).toString("latin1");
  const bytes: number[] = [];
  for (let at = 0; at < written.length; at++) {
    const letter = written[at] === "\\" ? written.charAt(at + 1) : "";
    const [escape, hex] = [ESCAPES[letter], written.slice(at + 2, at + 4)];
    if (escape !== undefined) {
      bytes.push(escape);
      at += 1;
    } else if (letter === "x" && hex.length === 2 && consistsOf(hex, HEX_DIGITS)) {
      bytes.push(parseInt(hex, 16));
      at += 3;
    } else {
      bytes.push(written.charCodeAt(at));
    }
  }
  return Uint8Array.from(bytes);
}
