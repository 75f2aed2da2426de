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
 * The results of a call stay in Wasm only until the next. Those of a short search move to a shared
 * slab, since a typed array of their own would cost more than the search.
 */
export const slab = {
  words: new Int32Array(0),
  used: 0,

  /** Copies `count` words, and returns where in `words` they now are. */
  take(from: Int32Array, first: number, count: number): number {
    const SLAB_WORDS = 4096;
    const MAX_LOOPED = 20;
    if (this.used + count > this.words.length) {
      this.words = new Int32Array(Math.max(SLAB_WORDS, count));
      this.used = 0;
    }
    const { words, used } = this;
    if (count > MAX_LOOPED) words.set(from.subarray(first, first + count), used);
    else for (let index = 0; index < count; index++) words[used + index] = from[first + index];
    this.used = used + count;
    return used;
  },
};

/** The captures whose record is at `at` among the results of the last search. */
export function takeCaptures(
  program: Program,
  source: Source,
  words: Int32Array,
  at: number,
  base: number,
): Captures {
  const copy = slab.take(words, at, capturesWords(words, at));
  return new Captures(program, source, slab.words, copy, base);
}

/** Where a record lies. One private field that holds this is quicker than one for each part. */
interface Place {
  readonly source: Source;
  readonly table: GroupTable;
  readonly words: Int32Array;
  readonly base: number;
  /** Where in `words` the slots lie, and where those of group 0 would. */
  readonly from: number;
  readonly to: number;
  readonly origin: number;
  groups: Record<string, Source | undefined> | undefined;
}

/** It reads its record where that lies, and cuts the text of a group only when it is asked for. */
export class Captures implements Match {
  declare start: number;
  declare end: number;
  declare value: Source;
  declare patternIndex: number;
  declare readonly length: number;
  readonly #record: Place;

  /** `words` must not change afterwards. */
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
    const from = at + SLOTS;
    const to = at + capturesWords(words, at);
    this.#record = {
      source,
      table,
      words,
      base,
      from,
      to,
      origin: from - words[at + FIRST_SLOT] - 2,
      groups: undefined,
    };
  }

  get(group: number | string): Source | undefined {
    // This is `slotOf` and `textAt` in one, since V8 inlines too little of them into a caller's loop.
    const record = this.#record;
    const { source, words, base } = record;
    const slot = record.origin + 2 * indexOf(record, group);
    if (slot < record.from || slot >= record.to) return group === 0 ? this.value : undefined;
    const start = words[slot];
    if (start === NONE) return undefined;
    const end = words[slot + 1];
    if (typeof source !== "string") return source.subarray(base + start, base + end);
    return start === end ? "" : source.substring(base + start, base + end);
  }

  span(group: number | string): [number, number] | undefined {
    if (group === 0) return [this.start, this.end];
    const { base, words } = this.#record;
    const slot = slotOf(this.#record, group);
    return slot === NONE ? undefined : [base + words[slot], base + words[slot + 1]];
  }

  get groups(): Record<string, Source | undefined> {
    const record = this.#record;
    if (record.groups === undefined) {
      // With no prototype, `__proto__` and `constructor` are names like any other.
      record.groups = Object.create(null) as Record<string, Source | undefined>;
      for (const name of record.table.indices.keys()) record.groups[name] = this.get(name);
    }
    return record.groups;
  }

  extract(): Source[] {
    const record = this.#record;
    if (record.table.staticCount === undefined) {
      throw new TypeError(
        "extract() needs a pattern whose matches all have the same number of groups: use get() or groups",
      );
    }
    const values: Source[] = [];
    for (let slot = record.from; slot < record.to; slot += 2) {
      if (record.words[slot] !== NONE) values.push(textAt(record, slot));
    }
    return values;
  }
}

function textAt({ source, base, words }: Place, slot: number): Source {
  return slice(source, base + words[slot], base + words[slot + 1]);
}

/** Where in the words a group begins, or `NONE` if it took no part or does not exist. */
function slotOf(record: Place, group: number | string): number {
  const slot = record.origin + 2 * indexOf(record, group);
  return slot < record.to && slot >= record.from && record.words[slot] !== NONE ? slot : NONE;
}

function indexOf(record: Place, group: number | string): number {
  return typeof group === "number" && Number.isInteger(group) ? group : indexOfName(record, group);
}

function indexOfName(record: Place, name: unknown): number {
  if (typeof name !== "string") throw wrongType("group", "a whole number or a name", name);
  return record.table.indices.get(name)?.find((index) => slotOf(record, index) !== NONE) ?? NONE;
}
