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

/** What values are cut from. */
type Cuttable = string | { subarray(start: number, end: number): Uint8Array };

/**
 * What a `Captures` keeps to itself: these four, then the offsets of its groups from the first that took
 * part to the last. One array is quicker to make than an object and an array, or than several private fields.
 */
type Kept = [
  source: Cuttable,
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

const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
const NO_NAMED_GROUPS = /* @__PURE__ */ Object.freeze(Object.create(null) as NamedGroups);

/** How many of the indices 0, 1, 2, … have a getter on the prototype. */
let indexedCount = 0;

/**
 * The captures of the `CaptureRecord` at `at`, whose offsets count from `base` in `source`. The caller is
 * given them plus `shift`. A pattern that has no table in `program` has no groups.
 */
export function capturesAt(
  { groups: tables }: Pick<Program, "groups">,
  source: Cuttable,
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
  // A group at a time, since V8 checks both arrays once in each round.
  for (let slot = 0, from = at + CaptureRecord.Words; slot < count; slot += 2, from += 2) {
    const opens = words[from];
    const closes = words[from + 1];
    kept[OFFSETS + slot] = opens === NONE ? NONE : base + opens;
    kept[OFFSETS + slot + 1] = base + closes;
  }
  const start = base + words[at + CaptureRecord.Start];
  const end = base + words[at + CaptureRecord.End];
  const pattern = words[at + CaptureRecord.Pattern];
  const table = tables[pattern & PatternWord.Index] ?? NO_GROUPS;
  const { length } = table.names;
  const value = cut(source, start, end);
  const groups = table.named.length === 0 ? NO_NAMED_GROUPS : namedGroups(kept, table);
  if (length > indexedCount) addIndices(length);
  const captures = new Captures(kept, start + shift, end + shift, value, pattern, length, groups);
  if (pattern & ~PatternWord.Index) withEdits(captures);
  return captures;
}

/**
 * The text of a group with no name is cut only when it is asked for, by a getter. Numbered properties of its own would
 * make a search three times as slow. The constructor only stores, so that V8 inlines it.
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

  constructor(
    kept: Kept,
    start: number,
    end: number,
    value: Source,
    pattern: number,
    length: number,
    groups: NamedGroups,
  ) {
    this.start = start;
    this.end = end;
    this.value = value;
    this.patternIndex = pattern;
    this.length = length;
    this.groups = groups;
    this.#kept = kept;
  }

  get(group: number | string): Source | undefined {
    if (!isIndex(group)) return this.groups[group];
    // This is `valueOf`, of whose calls V8 would inline too few into a caller's loop.
    const kept = this.#kept;
    const slot = kept[ORIGIN] + 2 * group;
    if (slot < OFFSETS || slot >= kept.length) return group === 0 ? this.value : undefined;
    const start = kept[slot] as number;
    if (start === NONE) return undefined;
    const end = kept[slot + 1] as number;
    const source = kept[SOURCE];
    if (typeof source !== "string") return source.subarray(start, end);
    return start === end ? "" : substring(source, start, end);
  }

  span(group: number | string): [number, number] | undefined {
    if (group === 0) return [this.start, this.end];
    const kept = this.#kept;
    const indices = isIndex(group) ? [group] : (tableOf(kept, this).indices.get(group) ?? []);
    const slot = indices.map((index) => slotOf(kept, index)).find((slot) => slot !== NONE);
    if (slot === undefined) return undefined;
    return [(kept[slot] as number) + kept[SHIFT], (kept[slot + 1] as number) + kept[SHIFT]];
  }

  extract(): Source[] {
    if (tableOf(this.#kept, this).staticCount === undefined) {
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

  [INSPECT](): object {
    return this.toJSON();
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

function tableOf(kept: Kept, { patternIndex }: Match): GroupTable {
  return kept[TABLES][patternIndex] ?? NO_GROUPS;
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

function cut(source: Cuttable, start: number, end: number): Source {
  return typeof source === "string" ? substring(source, start, end) : source.subarray(start, end);
}

/**
 * It inherits no name, so `__proto__` and `constructor` are like any other. An object with no prototype at all
 * would take V8 two to five times as long to make.
 */
class Groups {
  static {
    Object.setPrototypeOf(this.prototype, null);
    Reflect.deleteProperty(this.prototype, "constructor");
  }

  [INSPECT](): object {
    return { ...(this as object) };
  }
}

/** The name of each of a table's `named`. */
const keys = /* @__PURE__ */ new WeakMap<GroupTable, readonly string[]>();

/** V8 stores quickly only under a string that it has interned, as it does the key of an object. */
function internNames(table: GroupTable): readonly string[] {
  const names = table.named.map((group) => Object.keys({ [table.names[group] as string]: 0 })[0]);
  keys.set(table, names);
  return names;
}

function namedGroups(kept: Kept, table: GroupTable): NamedGroups {
  const names = keys.get(table) ?? internNames(table);
  const groups = new Groups() as unknown as NamedGroups;
  for (let place = 0; place < names.length; place++) {
    const name = names[place];
    const value = valueOf(kept, table.named[place]);
    if (value === undefined && name in groups) continue;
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
  return groups;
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
