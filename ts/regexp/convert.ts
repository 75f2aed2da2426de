/** The specification's conversions, which a `RegExp` applies where the rest of linrex would throw. */

import { charCodeAt } from "../binding/strings.js";

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** Unlike `String`, it refuses a symbol. */
export function toText(value: unknown): string {
  return typeof value === "string" ? value : "".concat(value as string);
}

export function toLength(value: unknown): number {
  const number = Math.trunc(value as number);
  return number > 0 ? Math.min(number, Number.MAX_SAFE_INTEGER) : 0;
}

export function startsPair(text: string, index: number): boolean {
  // `charCodeAt` is quicker, and mostly enough.
  return charCodeAt(text, index) >= 0xd800 && (text.codePointAt(index) ?? 0) > 0xffff;
}

/** The index one character on. */
export function advance(text: string, index: number, byCodePoint: boolean): number {
  return index + (byCodePoint && startsPair(text, index) ? 2 : 1);
}
