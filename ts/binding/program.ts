/**
 * Compiled patterns, in a cache that is bounded in bytes.
 *
 * A program that is evicted is compiled again when it is next used, so no regex ever stops working
 * and none needs to be freed.
 */

import { refused, type RegexError } from "../errors.js";
import { Budget, type Evictable } from "./budget.js";
import { STRING } from "./encode.js";
import {
  abandon,
  discardIfBloated,
  instance,
  NONE,
  whenDiscarded,
  type Instance,
} from "./instance.js";
import { Searchable, type Whereabouts } from "./searchable.js";
import { loadList } from "./window.js";

/** The options as crate/src/wasm_settings.rs reads them. A limit of `NONE` is the default. */
export type Settings = readonly [
  flags: number,
  terminators: number,
  nestLimit: number,
  sizeLimit: number,
  cacheLimit: number,
  shortcuts: number,
  dialect: number,
  backtrackLimit: number,
];

export interface GroupTable {
  /** The name of each group, the whole match first. */
  readonly names: readonly (string | undefined)[];
  /** The groups that have each name. Only in ECMAScript can there be several. */
  readonly indices: ReadonlyMap<string, readonly number[]>;
  /** How many groups take part in a match, where that is always the same. */
  readonly staticCount: number | undefined;
}

const BUDGET_BYTES = 64 << 20;
/** What a program costs in JavaScript, apart from its key. */
const OVERHEAD_BYTES = 512;
/** More than its caches can take. Only a huge search leaves this much, and it goes after that task. */
const MAX_IDLE_SCRATCH_BYTES = 96 << 20;

const NO_NAMES: GroupTable["indices"] = new Map();
const NO_GROUPS: GroupTable = {
  names: Object.freeze([undefined]),
  indices: NO_NAMES,
  staticCount: 0,
};

const byKey = new Map<string, Program>();
let overheadBytes = 0;
const budget = new Budget(
  BUDGET_BYTES,
  () => overheadBytes + (instance().exports.programBytes(0) >>> 0),
);

whenDiscarded(() => {
  budget.forget();
  byKey.clear();
  overheadBytes = 0;
});

export class Program extends Searchable implements Evictable {
  usedAt = 0;
  /** The groups of each pattern. */
  groups: readonly GroupTable[] = [];
  /** The groups of the pattern that has most, the whole match included. */
  mostGroups = 1;
  readonly patterns: readonly string[];
  readonly #settings: Settings;
  readonly #key: string;
  #compiledBytes = 0;

  /** Shares the program of an earlier call with the same arguments, if that is still compiled. */
  static of(patterns: readonly string[], settings: Settings): Program {
    const sources = patterns.length === 1 ? `:${patterns[0]}` : JSON.stringify(patterns);
    const key = settings.join() + sources;
    const program = byKey.get(key) ?? new Program(patterns, settings, key);
    program.load();
    return program;
  }

  private constructor(patterns: readonly string[], settings: Settings, key: string) {
    super();
    this.patterns = patterns;
    this.#settings = settings;
    this.#key = key;
  }

  load(): number {
    this.usedAt = budget.now;
    if (this.address === 0) this.#compile();
    return this.address;
  }

  /** Searches grow the caches of programs, so the budget is checked whenever memory has grown. */
  afterSearch(wasm: Instance): void {
    wasm.refresh();
    if (wasm.hasGrown) {
      wasm.hasGrown = false;
      budget.enforce(this);
      if (this.bytes - this.#compiledBytes > MAX_IDLE_SCRATCH_BYTES)
        void Promise.resolve().then(() => this.release());
    }
  }

  get bytes(): number {
    return this.address === 0 ? 0 : instance().exports.programBytes(this.address) >>> 0;
  }

  /** The bytes that its searches have read since it was compiled, for tests of linear time. */
  get steps(): number {
    return instance().exports.programSteps(this.load());
  }

  free(): void {
    if (!budget.members.delete(this)) return;
    if (byKey.get(this.#key) === this) byKey.delete(this.#key);
    instance().exports.programFree(this.address);
    this.address = 0;
    overheadBytes -= this.#overhead;
  }

  /** Frees it, and lets Wasm's memory shrink too. */
  release(): void {
    this.free();
    discardIfBloated();
  }

  get #overhead(): number {
    return OVERHEAD_BYTES + 2 * this.#key.length;
  }

  #compile(): void {
    const wasm = instance();
    const text = loadList(this.patterns, STRING).address;
    wasm.send(this.#settings.concat(this.patterns.map((pattern) => pattern.length)));
    let address: number;
    try {
      address = wasm.exports.compile(text, this.patterns.length);
    } catch (error) {
      throw abandon(error);
    }
    wasm.refresh();
    const results = new Reader(wasm.words, wasm.results);
    if (address === 0) throw readError(results, this.patterns);
    const [minLength, required] = [results.word(), results.word()];
    this.looksFar = results.word() !== 0;
    this.describe(minLength, required, results.word() !== 0);
    this.backtracks = results.word() !== 0;
    this.whereabouts = readWhereabouts(results);
    this.groups = this.patterns.map(() => readGroups(results));
    this.mostGroups = this.groups.reduce((most, { names }) => Math.max(most, names.length), 1);
    this.address = address;
    this.#compiledBytes = this.bytes;
    byKey.set(this.#key, this);
    overheadBytes += this.#overhead;
    budget.admit(this);
  }
}

class Reader {
  readonly #words: Int32Array;
  #at: number;

  constructor(words: Int32Array, at: number) {
    this.#words = words;
    this.#at = at;
  }

  word(): number {
    return this.#words[this.#at++];
  }

  /** A number, or `Infinity` if there is none. */
  bound(): number {
    const word = this.word();
    return word === NONE ? Infinity : word >>> 0;
  }

  string(): string {
    let text = "";
    for (let left = this.word(); left > 0; left--) text += String.fromCodePoint(this.word());
    return text;
  }
}

function readWhereabouts(results: Reader): Whereabouts {
  const [isAtStart, nearEnd] = [results.word() !== 0, results.bound()];
  const landmark = { text: results.string(), rare: results.word(), lead: results.bound() };
  return { isAtStart, nearEnd, landmark: landmark.text === "" ? undefined : landmark };
}

function readGroups(results: Reader): GroupTable {
  const [staticCount, count] = [results.word(), results.word()];
  if (count === 0) return NO_GROUPS;
  const names: (string | undefined)[] = [undefined];
  let indices: Map<string, number[]> | undefined;
  for (let index = 1; index <= count; index++) {
    const name = results.string();
    names.push(name === "" ? undefined : name);
    if (name === "") continue;
    indices ??= new Map();
    const same = indices.get(name);
    if (same === undefined) indices.set(name, [index]);
    else same.push(index);
  }
  return {
    names: Object.freeze(names),
    indices: indices ?? NO_NAMES,
    staticCount: staticCount === NONE ? undefined : staticCount,
  };
}

function readError(results: Reader, patterns: readonly string[]): RegexError {
  return refused(patterns, {
    patternIndex: results.word(),
    span: [results.word(), results.word()],
    diagnosis: results.string(),
  });
}
