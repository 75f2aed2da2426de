/** The numbers that pass between Wasm and TypeScript. crate/wasm/abi defines and explains them. */

export * from "../../build/abi/index.js";

/** A number that is absent or has no bound: Rust's `u32::MAX`, as an `Int32Array` reads it. */
export const NONE = -1;

/** Where something is in Wasm's memory. Only the binding has these. */
export type Address = number & { readonly unit: "address" };

/** The address of what is not in Wasm. */
export const NULL = 0 as Address;

/** A word that Rust wrote from an enum, as the enum that is generated from it. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- Memory has no types.
export function variant<Enum extends number>(word: number): Enum {
  return word as Enum;
}
