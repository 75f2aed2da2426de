/** What `Regex`, `RegexSet` and `Haystack` share: memory in Wasm that `using` can release early. */

/** `Symbol.dispose`, for programs whose TypeScript library has it. */
type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Key
  : never;

abstract class Base {
  abstract dispose(): void;
}

// Where the symbol is missing, compiled `using` statements look under this registered one.
const key = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for("Symbol.dispose");
Object.defineProperty(Base.prototype, key, {
  configurable: true,
  writable: true,
  value(this: Base) {
    this.dispose();
  },
});

export const Releasable = Base as unknown as new () => Record<DisposeKey, () => void>;
