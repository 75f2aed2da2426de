/**
 * The string operations of hot paths, in a form that needs no property look-up.
 *
 * V8 has a dozen representations of a string: flat, sliced, joined and more, each narrow or wide. A
 * place that has met five of them looks `text.length` up in a hash table from then on.
 */

function uncurry<Args extends unknown[], Result>(
  name: "charCodeAt" | "indexOf" | "substring",
): (text: string, ...args: Args) => Result {
  return Function.prototype.call.bind(String.prototype[name]) as () => Result;
}

export const charCodeAt = /* @__PURE__ */ uncurry<[index: number], number>("charCodeAt");
export const substring = /* @__PURE__ */ uncurry<[start: number, end: number], string>("substring");
export const indexOf = /* @__PURE__ */ uncurry<[part: string, from: number], number>("indexOf");

/** The concatenation tells the optimiser that this is a string. */
export function lengthOf(text: string): number {
  return ("" + text).length;
}
