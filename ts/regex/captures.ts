/** A match with its groups, read from the record that a search leaves. */

import type { Source } from "../binding/encode.js";
import { CaptureRecord, NONE, PatternWord } from "../abi/index.js";
import { NO_GROUPS, type GroupTable } from "../binding/description.js";
import type { Program } from "../binding/program.js";
import { substring } from "../binding/strings.js";
import { wrongType } from "../core/check.js";
import type { CapturesReader } from "../core/iterate.js";
import { withEdits } from "../core/records.js";
import { Snapshot } from "../core/snapshot.js";
import type { CaseOptions, Match } from "../core/types.js";
import { expand } from "./expand.js";

/**
 * What a `Captures` keeps to itself: these four, then the offsets of its groups from the first that took
 * part to the last. One array is quicker to make than an object and an array, or than several private fields.
 */
type Kept = [
  source: Source,
  /** Those of all the patterns, since a template may name a group of any. */
  tables: readonly GroupTable[],
  /** Where the offsets of group 0 would lie. */
  origin: number,
  /** What to add to those offsets, which are in `source`, for the caller. */
  shift: number,
  ...offsets: number[],
];
const SOURCE = 0;
const TABLES = 1;
const ORIGIN = 2;
const SHIFT = 3;
const OFFSETS = 4;

type NamedGroups = Record<string, Source | undefined>;

/** With no prototype, `__proto__` and `constructor` are names like any other. */
const NO_NAMED_GROUPS = /* @__PURE__ */ Object.freeze(Object.create(null) as NamedGroups);

/** How many of the indices 0, 1, 2, … have a getter on the prototype. */
let indexedCount = 0;

/**
 * The captures of the `CaptureRecord` at `at`, whose offsets count from `base` in `source`. The caller is
 * given them plus `shift`. A pattern that has no table in `program` has no groups.
 */
export function capturesAt(
  { groups: tables }: Pick<Program, "groups">,
  source: Source,
  words: Int32Array,
  at: number,
  base: number,
  shift = 0,
): Captures {
  const count = words[at + CaptureRecord.SlotCount];
  const kept = new Array(OFFSETS + count) as Kept;
  kept[SOURCE] = source;
  kept[TABLES] = tables;
  kept[ORIGIN] = OFFSETS - words[at + CaptureRecord.FirstSlot] - 2;
  kept[SHIFT] = shift;
  for (let slot = 0; slot < count; slot++) {
    const offset = words[at + CaptureRecord.Words + slot];
    kept[OFFSETS + slot] = offset === NONE ? NONE : base + offset;
  }
  const start = base + words[at + CaptureRecord.Start];
  const end = base + words[at + CaptureRecord.End];
  const pattern = words[at + CaptureRecord.Pattern];
  const table = tables[pattern & PatternWord.Index] ?? NO_GROUPS;
  if (table.names.length > indexedCount) addIndices(table.names.length);
  return new Captures(kept, table, start, end, pattern);
}

/**
 * The text of a group with no name is cut only when it is asked for, by a getter. Numbered properties of its own would
 * make a search three times as slow.
 */
class Captures implements Match {
  readonly [group: number]: Source | undefined;
  declare start: number;
  declare end: number;
  declare value: Source;
  declare patternIndex: number;
  declare edits?: number;
  declare readonly length: number;
  declare readonly groups: NamedGroups;
  readonly #kept: Kept;

  constructor(kept: Kept, table: GroupTable, start: number, end: number, pattern: number) {
    this.start = start + kept[SHIFT];
    this.end = end + kept[SHIFT];
    this.value = cut(kept[SOURCE], start, end);
    this.patternIndex = pattern;
    this.length = table.names.length;
    this.groups = table.named.length === 0 ? NO_NAMED_GROUPS : namedGroups(kept, table);
    this.#kept = kept;
    if (pattern & ~PatternWord.Index) withEdits(this);
  }

  get(group: number | string): Source | undefined {
    if (!isIndex(group)) return this.groups[group];
    return group === 0 ? this.value : valueOf(this.#kept, group);
  }

  span(group: number | string): [number, number] | undefined {
    if (group === 0) return [this.start, this.end];
    const kept = this.#kept;
    const indices = isIndex(group) ? [group] : (this.#table.indices.get(group) ?? []);
    const slot = indices.map((index) => slotOf(kept, index)).find((slot) => slot !== NONE);
    if (slot === undefined) return undefined;
    return [(kept[slot] as number) + kept[SHIFT], (kept[slot + 1] as number) + kept[SHIFT]];
  }

  extract(): Source[] {
    if (this.#table.staticCount === undefined) {
      throw new TypeError(
        "extract() needs a pattern whose matches all have the same number of groups: use get() or groups",
      );
    }
    const values: Source[] = [];
    for (let group = 1; group < this.length; group++) {
      const value = this.get(group);
      if (value !== undefined) values.push(value);
    }
    return values;
  }

  expand(template: string, options?: CaseOptions): Source {
    return expand(this, this.#kept[TABLES], template, options);
  }

  [Symbol.iterator](): IterableIterator<Source | undefined> {
    const values = [];
    for (let group = 0; group < this.length; group++) values.push(this.get(group));
    return values.values();
  }

  /** A plain object with the same properties, and every group by its number. */
  toJSON(): object {
    return Object.assign({}, this, { groups: { ...this.groups } }, Array.from(this));
  }

  [Symbol.for("nodejs.util.inspect.custom")](): object {
    return this.toJSON();
  }

  get #table(): GroupTable {
    return this.#kept[TABLES][this.patternIndex] ?? NO_GROUPS;
  }
}

export type { Captures };

function addIndices(count: number): void {
  for (; indexedCount < count; indexedCount++) {
    const group = indexedCount;
    Object.defineProperty(Captures.prototype, group, {
      get(this: Captures) {
        return this.get(group);
      },
    });
  }
}

function isIndex(group: unknown): group is number {
  if (typeof group === "string") return false;
  if (!Number.isInteger(group)) throw wrongType("group", "a whole number or a name", group);
  return true;
}

/** Where in `kept` a group begins, or `NONE` if it took no part or does not exist. */
function slotOf(kept: Kept, group: number): number {
  const slot = kept[ORIGIN] + 2 * group;
  return slot >= OFFSETS && slot < kept.length && kept[slot] !== NONE ? slot : NONE;
}

function valueOf(kept: Kept, group: number): Source | undefined {
  const slot = slotOf(kept, group);
  return slot === NONE
    ? undefined
    : cut(kept[SOURCE], kept[slot] as number, kept[slot + 1] as number);
}

function cut(source: Source, start: number, end: number): Source {
  return typeof source === "string" ? substring(source, start, end) : source.subarray(start, end);
}

/**
 * V8 gives the objects of a class room for all their properties, and a literal only for four. `Object.create(null)`
 * would make a hash table, which is several times slower to fill.
 */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class Groups {
  static {
    Object.setPrototypeOf(this.prototype, null);
  }
}

function namedGroups(kept: Kept, { named, names }: GroupTable): NamedGroups {
  const groups = new Groups() as NamedGroups;
  for (let place = 0; place < named.length; place++) {
    const name = names[named[place]] as string;
    const value = valueOf(kept, named[place]);
    if (value === undefined && Object.hasOwn(groups, name)) continue;
    // V8 remembers one name for each store in the source, and looks any other up, at five times the cost.
    if (place === 0) groups[name] = value;
    else if (place === 1) groups[name] = value;
    else if (place === 2) groups[name] = value;
    else if (place === 3) groups[name] = value;
    else if (place === 4) groups[name] = value;
    else if (place === 5) groups[name] = value;
    else if (place === 6) groups[name] = value;
    else if (place === 7) groups[name] = value;
    else if (place === 8) groups[name] = value;
    else if (place === 9) groups[name] = value;
    else groups[name] = value;
  }
  return Object.setPrototypeOf(groups, null) as NamedGroups;
}

export class ProgramCaptures implements CapturesReader {
  readonly mostGroups: number;
  readonly #program: Program;

  constructor(program: Program) {
    this.mostGroups = program.mostGroups;
    this.#program = program;
  }

  read(source: Source | Snapshot, words: Int32Array, at: number, base: number): Captures {
    if (typeof source === "string" || !(source instanceof Snapshot))
      return capturesAt(this.#program, source, words, at, base);
    // A group inside a look-around may lie outside the match.
    let [start, end] = [words[at], words[at + 1]];
    for (
      let slot = at + CaptureRecord.Words;
      slot < at + CaptureRecord.Words + words[at + CaptureRecord.SlotCount];
      slot += 2
    ) {
      if (words[slot] === NONE) continue;
      start = Math.min(start, words[slot]);
      end = Math.max(end, words[slot + 1]);
    }
    return capturesAt(this.#program, source.sourceFor(base + start, base + end), words, at, base);
  }
}
