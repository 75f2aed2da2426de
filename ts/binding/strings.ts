/**
 * The string operations of hot paths, in a form that needs no property look-up.
 *
 * V8 has a dozen representations of a string: flat, sliced, joined and more, each narrow or wide. A
 * place that has met five of them looks `text.length` up in a hash table from then on.
 */

type Method = "charCodeAt" | "indexOf" | "substring";
type Uncurried<Name extends Method> = (
  text: string,
  ...args: Parameters<string[Name]>
) => ReturnType<string[Name]>;

function uncurry<Name extends Method>(name: Name): Uncurried<Name> {
  return Function.prototype.call.bind(Reflect.get(String.prototype, name)) as Uncurried<Name>;
}

export const charCodeAt = /* @__PURE__ */ uncurry("charCodeAt");
export const indexOf = /* @__PURE__ */ uncurry("indexOf");
export const substring = /* @__PURE__ */ uncurry("substring");

export function lengthOf(text: string): number {
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-conversion -- It tells V8's optimiser that this is a string.
  return ("" + text).length;
}
