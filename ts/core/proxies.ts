/** Vue wraps the objects in its state in proxies, which have no private fields. It leaves alone one that has a tag. */
export function keepFromProxies(prototype: object, name: string): void {
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
}
