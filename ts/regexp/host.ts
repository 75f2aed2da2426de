/**
 * The object that a `LinearRegExp` is underneath.
 *
 * `structuredClone`, `assert` and `util.types.isRegExp` know a regex by an internal slot, so it is a
 * host's regex with the same pattern and flags. The host only parses that; linrex never runs it.
 */

import { spellFlags } from "./flags.js";
import type { Pattern } from "./pattern.js";

/** V8 takes from 0.5 to 25 ms to parse each `\p{…}`, which a stranger's pattern could exploit. */
const MAX_PROPERTIES = 16;
const LAST_INDEX = { value: 0, writable: true };
const HostRegExp = RegExp;
const hostCompile = Reflect.get(RegExp.prototype, "compile") as (...args: string[]) => unknown;

/** Its constructor returns the object, to which a class that extends it then adds its fields. */
export const HostObject = function (pattern: Pattern, prototype: object): object {
  const regex = withHost(pattern, (source, flags) => new HostRegExp(source, flags));
  if (regex !== undefined) return Object.setPrototypeOf(regex, prototype) as object;
  const object = Object.create(prototype, { lastIndex: LAST_INDEX }) as object;
  showPattern(object, pattern);
  return object;
} as unknown as new (pattern: Pattern, prototype: object) => { lastIndex: number };

/** Follows a call of `compile`. */
export function replaceHostPattern(object: object, pattern: Pattern): void {
  const isHosts = !Object.hasOwn(object, Symbol.toStringTag);
  if (isHosts && withHost(pattern, (...args) => hostCompile.apply(object, args))) return;
  // The slot cannot be removed, and must not keep the old pattern.
  if (isHosts) hostCompile.call(object, "(?!)");
  showPattern(object, pattern);
}

/** `undefined` if the host cannot parse the pattern, as Node 20 cannot parse `(?i:a)`. */
function withHost<Result>(
  { text, flags }: Pattern,
  use: (source: string, flags: string) => Result,
): Result | undefined {
  if (countOf("\\p{", text) + countOf("\\P{", text) > MAX_PROPERTIES) return undefined;
  try {
    return use(text, spellFlags(flags));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function countOf(part: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}

/** With no slot to compare or to clone, own properties tell one regex from another. */
function showPattern(object: object, pattern: Pattern): void {
  Object.defineProperties(object, {
    source: { value: pattern.source, enumerable: true, configurable: true },
    flags: { value: spellFlags(pattern.flags), enumerable: true, configurable: true },
    [Symbol.toStringTag]: { value: "RegExp", configurable: true },
  });
}
