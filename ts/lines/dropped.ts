/** Gives back what a pool, a corpus or a search holds, if its owner drops it without ending it. */

let registry: FinalizationRegistry<() => void> | undefined;

/** `release` must not lead to `target`. A bound method is safe, where a closure seldom is. */
export function whenDropped(target: object, release: () => void): void {
  if (typeof FinalizationRegistry !== "function") return;
  registry ??= new FinalizationRegistry((held) => held());
  registry.register(target, release);
}
