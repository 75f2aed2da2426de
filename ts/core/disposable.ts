/** Lets `using` call the `dispose` method of what holds memory in Wasm or in a worker. */

/** `Symbol.dispose`, for programs whose TypeScript library has it. */
type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Key
  : never;

export type WithDispose = Record<DisposeKey, () => void>;

// Where the symbol is missing, compiled `using` statements look under this registered one.
const key = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for("Symbol.dispose");

/** For a class that extends another, and so cannot extend `Releasable`. */
export function addDispose(prototype: { dispose(): void }): void {
  Object.defineProperty(prototype, key, {
    configurable: true,
    writable: true,
    value(this: typeof prototype) {
      this.dispose();
    },
  });
}

abstract class Base {
  abstract dispose(): void;
}
addDispose(Base.prototype);

export const Releasable = Base as unknown as new () => WithDispose;
