/** What `matchAll` returns. Unlike a generator, it stays open when a `for…of` is left early. */

type Step = () => RegExpExecArray | null;

export class StringIterator {
  /** Absent once it has returned `null`. */
  #step: Step | undefined;

  constructor(step: Step) {
    this.#step = step;
  }

  next(): IteratorResult<RegExpExecArray, undefined> {
    const value = this.#step?.() ?? undefined;
    if (value === undefined) this.#step = undefined;
    return { value, done: value === undefined } as IteratorResult<RegExpExecArray, undefined>;
  }

  declare [Symbol.iterator]: () => this;
}

// It inherits `Symbol.iterator` and, where the runtime has them, helpers such as `toArray`.
Object.setPrototypeOf(
  StringIterator.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object,
);
Reflect.deleteProperty(StringIterator.prototype, "constructor");
Object.defineProperty(StringIterator.prototype, Symbol.toStringTag, {
  value: "RegExp String Iterator",
  configurable: true,
});
