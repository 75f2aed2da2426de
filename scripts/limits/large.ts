/** Large inputs for the trials. */

export const MiB = 2 ** 20;
export const GiB = 2 ** 30;

/** `length` bytes of `text`, over and over. */
export function filled(length: number, text: string): Uint8Array<ArrayBuffer> {
  return Buffer.alloc(length, text);
}

/** The same as a stream, which holds only one chunk. The length of `text` must divide a MiB. */
export async function* streamed(length: number, text: string): AsyncGenerator<Uint8Array> {
  const chunk = await Promise.resolve(filled(MiB, text));
  for (let left = length; left > 0; left -= MiB) yield chunk.subarray(0, left);
}

export function times<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => make(index));
}

/** Letters `a` and `b` in no order that repeats soon, which overflow a DFA's cache. */
export function noise(length: number): Uint8Array {
  let state = 1;
  return new Uint8Array(length).map(() => 97 + ((state = (state * 48271) % 0x7fffffff) & 1));
}
