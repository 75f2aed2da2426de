/** Reads the records that a search leaves into `Match` and `Captures` objects. */

import type { Source } from "../binding/encode.js";
import { NONE } from "../binding/instance.js";
import type { GroupTable, Program } from "../binding/program.js";
import { wrongType } from "./check.js";
import type { Match } from "./types.js";

/** Every record begins with start, end and pattern. */
export const MATCH_WORDS = 3;
/** A record of captures goes on with the first slot that is set, a count, and that many slots. */
export const FIRST_SLOT = 3;
export const SLOT_COUNT = 4;
export const SLOTS = 5;

export function slice(source: Source, start: number, end: number): Source {
  return typeof source === "string" ? source.slice(start, end) : source.subarray(start, end);
}

/** `base` is what to add to the offsets in `words`. */
export function readMatch(source: Source, words: Int32Array, at: number, base: number): Match {
  const start = base + words[at];
  const end = base + words[at + 1];
  return { start, end, value: slice(source, start, end), patternIndex: words[at + 2] };
}

export function capturesWords(words: Int32Array, at: number): number {
  return SLOTS + words[at + SLOT_COUNT];
}

/** The text of a group is cut only when it is asked for. */
export class Captures implements Match {
  declare start: number;
  declare end: number;
  declare value: Source;
  declare patternIndex: number;
  declare readonly length: number;
  readonly #source: Source;
  readonly #table: GroupTable;
  /** The starts and ends of the groups from the first that took part to the last. */
  readonly #slots: number[];
  readonly #firstSlot: number;
  #groups: Record<string, Source | undefined> | undefined;

  constructor(program: Program, source: Source, words: Int32Array, at: number, base: number) {
    this.start = base + words[at];
    this.end = base + words[at + 1];
    this.value = slice(source, this.start, this.end);
    this.patternIndex = words[at + 2];
    this.#source = source;
    this.#table = program.groups[this.patternIndex];
    this.length = this.#table.names.length;
    this.#firstSlot = words[at + FIRST_SLOT] + 2;
    const slots = new Array<number>(words[at + SLOT_COUNT]);
    for (let index = 0; index < slots.length; index++) {
      const offset = words[at + SLOTS + index];
      slots[index] = offset === NONE ? NONE : base + offset;
    }
    this.#slots = slots;
  }

  get(group: number | string): Source | undefined {
    const slot = this.#slotOf(group);
    if (slot === NONE) return group === 0 ? this.value : undefined;
    return slice(this.#source, this.#slots[slot], this.#slots[slot + 1]);
  }

  span(group: number | string): [number, number] | undefined {
    if (group === 0) return [this.start, this.end];
    const slot = this.#slotOf(group);
    return slot === NONE ? undefined : [this.#slots[slot], this.#slots[slot + 1]];
  }

  get groups(): Record<string, Source | undefined> {
    if (this.#groups === undefined) {
      // With no prototype, `__proto__` and `constructor` are names like any other.
      this.#groups = Object.create(null) as Record<string, Source | undefined>;
      for (const name of this.#table.indices.keys()) this.#groups[name] = this.get(name);
    }
    return this.#groups;
  }

  extract(): Source[] {
    if (this.#table.staticCount === undefined) {
      throw new TypeError(
        "extract() needs a pattern whose matches all have the same number of groups: use get() or groups",
      );
    }
    const values: Source[] = [];
    const slots = this.#slots;
    for (let slot = 0; slot < slots.length; slot += 2) {
      if (slots[slot] !== NONE) values.push(slice(this.#source, slots[slot], slots[slot + 1]));
    }
    return values;
  }

  /** Where in `#slots` a group begins, or `NONE` if it took no part or does not exist. */
  #slotOf(group: number | string): number {
    const index =
      typeof group === "number" && Number.isInteger(group) ? group : this.#indexOf(group);
    const slot = 2 * index - this.#firstSlot;
    if (slot < 0) return NONE;
    const slots = this.#slots;
    return slot < slots.length && slots[slot] !== NONE ? slot : NONE;
  }

  #indexOf(name: unknown): number {
    if (typeof name !== "string") throw wrongType("group", "a whole number or a name", name);
    return this.#table.indices.get(name)?.find((index) => this.#slotOf(index) !== NONE) ?? NONE;
  }
}
