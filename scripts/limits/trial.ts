/** What a trial is, and the parts that trials are made of. */

import type { Fixture } from "./fixtures.js";

export const MiB = 2 ** 20;
export const GiB = 2 ** 30;

export interface Trial {
  name: string;
  /** Its result, or the `kind` of the error that it must throw, or failing that its name. */
  expected: unknown;
  run(): unknown;
  /** The most that its process may hold, inputs included. */
  maxBytes: number;
  needs?: Fixture[];
}

/** A run of one of the package's commands, which must succeed and print `expected` lines. */
export interface CommandTrial extends Omit<Trial, "run"> {
  program: string;
  args: string[];
}

export function trial(name: string, expected: unknown, run: () => unknown, maxBytes = GiB): Trial {
  return { name, expected, run, maxBytes };
}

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
