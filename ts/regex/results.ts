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

/**
 * What a `Captures` keeps: these four, then the offsets of its groups from the first that took part
 * to the last. One array is quicker to make than an object and an array, or than several private fields.
 */
type Kept = [
  source: Source,
  table: GroupTable,
  /** Where the offsets of group 0 would lie. */
  origin: number,
  named: NamedGroups | undefined,
  ...offsets: number[],
];
const SOURCE = 0;
const TABLE = 1;
const ORIGIN = 2;
const NAMED = 3;
const OFFSETS = 4;

type NamedGroups = Record<string, Source | undefined>;

/** It cuts the text of a group only when that is asked for. */
export class Captures implements Match {
  declare start: number;
  declare end: number;
  declare value: Source;
  declare patternIndex: number;
  declare readonly length: number;
  readonly #kept: Kept;

  constructor(
    program: Pick<Program, "groups">,
    source: Source,
    words: Int32Array,
    at: number,
    base: number,
  ) {
    this.start = base + words[at];
    this.end = base + words[at + 1];
    this.value = slice(source, this.start, this.end);
    this.patternIndex = words[at + 2];
    const table = program.groups[this.patternIndex];
    this.length = table.names.length;
    const count = words[at + SLOT_COUNT];
    const kept = new Array(OFFSETS + count) as Kept;
    kept[SOURCE] = source;
    kept[TABLE] = table;
    kept[ORIGIN] = OFFSETS - words[at + FIRST_SLOT] - 2;
    kept[NAMED] = undefined;
    for (let slot = 0; slot < count; slot += 2) {
      const start = words[at + SLOTS + slot];
      kept[OFFSETS + slot] = start === NONE ? NONE : base + start;
      kept[OFFSETS + slot + 1] = base + words[at + SLOTS + slot + 1];
    }
    this.#kept = kept;
  }

  get(group: number | string): Source | undefined {
    // This is `slotOf` and `slice` in one, since V8 inlines too little of them into a caller's loop.
    const kept = this.#kept;
    const slot = kept[ORIGIN] + 2 * indexOf(kept, group);
    if (slot < OFFSETS || slot >= kept.length) return group === 0 ? this.value : undefined;
    const start = kept[slot] as number;
    if (start === NONE) return undefined;
    const end = kept[slot + 1] as number;
    const source = kept[SOURCE];
    if (typeof source !== "string") return source.subarray(start, end);
    return start === end ? "" : source.substring(start, end);
  }

  span(group: number | string): [number, number] | undefined {
    if (group === 0) return [this.start, this.end];
    const slot = slotOf(this.#kept, group);
    return slot === NONE ? undefined : spanAt(this.#kept, slot);
  }

  get groups(): NamedGroups {
    const kept = this.#kept;
    if (kept[NAMED] === undefined) {
      // With no prototype, `__proto__` and `constructor` are names like any other.
      const named = (kept[NAMED] = Object.create(null) as NamedGroups);
      for (const name of kept[TABLE].indices.keys()) named[name] = this.get(name);
    }
    return kept[NAMED];
  }

  extract(): Source[] {
    const kept = this.#kept;
    if (kept[TABLE].staticCount === undefined) {
      throw new TypeError(
        "extract() needs a pattern whose matches all have the same number of groups: use get() or groups",
      );
    }
    const values: Source[] = [];
    for (let slot = OFFSETS; slot < kept.length; slot += 2) {
      if (kept[slot] !== NONE) values.push(slice(kept[SOURCE], ...spanAt(kept, slot)));
    }
    return values;
  }
}

function spanAt(kept: Kept, slot: number): [number, number] {
  return [kept[slot] as number, kept[slot + 1] as number];
}

/** Where in `kept` a group begins, or `NONE` if it took no part or does not exist. */
function slotOf(kept: Kept, group: number | string): number {
  const slot = kept[ORIGIN] + 2 * indexOf(kept, group);
  return slot >= OFFSETS && slot < kept.length && kept[slot] !== NONE ? slot : NONE;
}

function indexOf(kept: Kept, group: number | string): number {
  return typeof group === "number" && Number.isInteger(group) ? group : indexOfName(kept, group);
}

function indexOfName(kept: Kept, name: unknown): number {
  if (typeof name !== "string") throw wrongType("group", "a whole number or a name", name);
  return kept[TABLE].indices.get(name)?.find((index) => slotOf(kept, index) !== NONE) ?? NONE;
}
