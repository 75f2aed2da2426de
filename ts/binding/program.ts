/**
 * Compiled patterns, in a cache that is bounded in bytes.
 *
 * A program that is evicted is compiled again when it is next used, so no regex ever stops working
 * and none needs to be freed.
 */

import {
  Description,
  Dialect,
  Form,
  NONE,
  NULL,
  ProgramFlag,
  Progress,
  Setting,
  Shortcut,
  TransferKind,
  type Address,
} from "../abi/index.js";
import { outOfRoom, outOfSteps, respelt } from "../errors.js";
import { Budget, type Evictable } from "./budget.js";
import { beginSearch, throwIfStopped } from "./clock.js";
import {
  readError,
  Reader,
  readGroups,
  type GroupTable,
  type RareChar,
  type Transfer,
} from "./description.js";
import { discardIfBloated, instance, whenDiscarded, type Instance } from "./instance.js";
import { LoadedProgram } from "./loaded.js";
import { LiteralSearches } from "./short/literal.js";
import { Probes } from "./short/probes.js";
import { RequiredChar } from "./short/required-char.js";
import { Utf16Searches } from "./short/utf16.js";
import type { ShortSearches } from "./transient.js";
import { loadList } from "./window.js";

/** The options of a pattern, indexed by `Setting`. */
export type Settings = readonly number[];

const BUDGET_BYTES = 64 << 20;
/** The budget grows up to this, while programs that are in use do not fit. */
const MAX_BUDGET_BYTES = 1 << 30;
/** What a program costs in JavaScript, apart from its key. */
const OVERHEAD_BYTES = 512;
/** More than its caches can take. Only a huge search leaves this much, and it goes after that task. */
const MAX_IDLE_SCRATCH_BYTES = 96 << 20;
/** A table does not pay for fewer short searches than this. */
const COLD_SEARCHES = 2;
/** A program that was made for one search is freed once this many others have been compiled. */
const NEWCOMERS = 256;
const MAX_SMALL_BYTES = 256 << 10;
/** The budget is checked whenever the tables in JavaScript have grown by this much. */
const UNCHECKED_BYTES = 256 << 10;
const ASCII = 0x80;

const byKey = new Map<string, Program>();
/** The latest programs, in a ring. */
const newcomers: (Program | undefined)[] = [];
/** What all programs take in JavaScript. */
let overheadBytes = 0;
let uncheckedBytes = 0;
const budget = new Budget(
  BUDGET_BYTES,
  MAX_BUDGET_BYTES,
  () => overheadBytes + (instance().exports.programBytes(0) >>> 0),
);

whenDiscarded(() => {
  budget.forget();
  byKey.clear();
  newcomers.length = 0;
  overheadBytes = 0;
});

/** A long list takes long to spell, and a command or a worker asks for the same one again. */
const spelledLists = new WeakMap<readonly string[], string>();

function spellList(patterns: readonly string[]): string {
  const spelled = spelledLists.get(patterns) ?? JSON.stringify(patterns);
  spelledLists.set(patterns, spelled);
  return spelled;
}

export class Program extends LoadedProgram implements Evictable {
  usedAt = 0;
  /** The groups of each pattern. */
  groups: readonly GroupTable[] = [];
  /** The groups of the pattern that has most, the whole match included. */
  mostGroups = 1;
  /** Finding the groups of all matches may take quadratic time, since some lie in a long look-around. */
  hasFarGroups = false;
  transfer!: Transfer;
  probes!: Probes;
  requiredChar!: RequiredChar;
  /** Every match begins at the start of the input. */
  isAnchored = false;
  /** Absent if short searches of strings need the other engines too. */
  shortSearches: ShortSearches | undefined;
  /** Its short searches may take each pattern alone. */
  maySearchApart = false;
  /** How many more short strings are searched with no table. */
  coldSearches = 0;
  readonly patterns: readonly string[];
  /** In milliseconds, if there is one. */
  readonly timeLimit: number | undefined;
  readonly #settings: Settings;
  readonly #key: string;
  #compiledBytes = 0;
  /** What its table for short searches takes in JavaScript. */
  #tableBytes = 0;
  #backtracks = false;
  #rareChars: readonly RareChar[] | undefined;
  /** The answers of `isBarrier` so far. */
  #barriers: (boolean | undefined)[] | undefined;

  /** Shares the program of an earlier call with the same arguments, if that is still compiled. */
  static of(patterns: readonly string[], settings: Settings): Program {
    const sources = patterns.length === 1 ? `:${patterns[0]}` : spellList(patterns);
    const key = settings.join() + sources;
    const known = byKey.get(key);
    const program = known ?? new Program(patterns, settings, key);
    program.load();
    if (known === undefined) program.#joinNewcomers();
    return program;
  }

  /** Thousands of dead programs would fill the budget, and each new one would then get cold memory. */
  #joinNewcomers(): void {
    const place = this.usedAt % NEWCOMERS;
    const old = newcomers[place];
    const isIdle = old?.usedAt === this.usedAt - NEWCOMERS;
    if (isIdle && old.coldSearches === COLD_SEARCHES - 1) old.free();
    newcomers[place] = this;
  }

  private constructor(patterns: readonly string[], settings: Settings, key: string) {
    super();
    this.patterns = patterns;
    this.timeLimit = settings[Setting.TimeLimit] === NONE ? undefined : settings[Setting.TimeLimit];
    this.#settings = settings;
    this.#key = key;
  }

  /** The program of one of its patterns. */
  alone(pattern: number): Program {
    return Program.of([this.patterns[pattern]], this.#settings);
  }

  load(): Address {
    this.usedAt = budget.now;
    if (this.address === NULL) this.#compile();
    beginSearch(this.timeLimit);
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
    throwIfStopped();
  }

  /** Notes that its table in JavaScript has grown. */
  grow(bytes: number): void {
    this.#tableBytes += bytes;
    overheadBytes += bytes;
    uncheckedBytes += bytes;
    if (uncheckedBytes < UNCHECKED_BYTES) return;
    uncheckedBytes = 0;
    budget.enforce(this);
  }

  override checkProgress(progress: Progress): void {
    if (progress !== Progress.OutOfSteps) return;
    const error = this.#backtracks ? outOfSteps() : outOfRoom();
    // `linrex/re2` has no options to advise.
    throw this.#settings[Setting.Dialect] === (Dialect.NodeRe2 as number)
      ? respelt({}, error)
      : error;
  }

  /** Its matches say how many edits they took. */
  get countsEdits(): boolean {
    return this.#settings[Setting.MaxEdits] !== NONE;
  }

  get bytes(): number {
    if (this.address === NULL) return 0;
    return this.#tableBytes + (instance().exports.programBytes(this.address) >>> 0);
  }

  /** Compiling any of its patterns once more takes about a millisecond at most. */
  get isSmall(): boolean {
    return this.#compiledBytes < MAX_SMALL_BYTES;
  }

  /** The bytes that its searches have read since it was compiled, for tests of linear time. */
  get steps(): number {
    return instance().exports.programSteps(this.load());
  }

  /** A few of which every match has one, or else none. */
  get rareChars(): readonly RareChar[] {
    return (this.#rareChars ??= this.#readRareChars());
  }

  #readRareChars(): RareChar[] {
    const address = this.load();
    const wasm = instance();
    const length = wasm.call((exports) => exports.programRareChars(address));
    const results = new Reader(wasm.words, wasm.resultsAt);
    return Array.from({ length }, () => results.rareChar());
  }

  /** Whether a code unit or byte is an ASCII character that no match can hold. */
  isBarrier(unit: number): boolean {
    if (unit >= ASCII) return false;
    this.#barriers ??= new Array<undefined>(ASCII);
    return (this.#barriers[unit] ??= this.#hasBarrier(unit));
  }

  #hasBarrier(unit: number): boolean {
    const address = this.load();
    return instance().exports.programHasBarrier(address, unit) !== 0;
  }

  trim(): void {
    instance().call((exports) => exports.programTrim(this.address));
    this.#dropTable();
  }

  free(): void {
    if (!budget.members.delete(this)) return;
    if (byKey.get(this.#key) === this) byKey.delete(this.#key);
    instance().exports.programFree(this.address);
    this.forget();
    overheadBytes -= this.#overhead;
  }

  forget(): void {
    this.address = NULL;
    this.#dropTable();
  }

  #dropTable(): void {
    this.shortSearches?.forget?.();
    overheadBytes -= this.#tableBytes;
    this.#tableBytes = 0;
  }

  /** Frees it, and lets Wasm's memory shrink too. */
  release(): void {
    this.free();
    discardIfBloated();
  }

  get #overhead(): number {
    return OVERHEAD_BYTES + 2 * this.#key.length;
  }

  #readShortSearches(results: Reader, flags: number): ShortSearches | undefined {
    const literal = results.string();
    if (literal !== "")
      return new LiteralSearches(literal, this.transfer.text.charAt(this.transfer.index));
    if ((flags & ProgramFlag.SearchesUtf16) === 0) return undefined;
    if (this.#settings[Setting.Shortcuts] & Shortcut.ColdStart && !this.#backtracks)
      this.coldSearches = COLD_SEARCHES;
    const isIntricate = this.#backtracks || (flags & ProgramFlag.HasSubNfas) !== 0;
    const maySplit = (this.#settings[Setting.Shortcuts] & Shortcut.Split) !== 0;
    this.maySearchApart = maySplit && !isIntricate && this.timeLimit === undefined;
    return new Utf16Searches(this, budget, isIntricate);
  }

  #compile(): void {
    const wasm = instance();
    const text = loadList(this.patterns, Form.String).address;
    wasm.send(this.#settings.concat(this.patterns.map((pattern) => pattern.length)));
    const address = wasm.call(
      (exports) => exports.compile(text, this.patterns.length) >>> 0,
    ) as Address;
    const results = new Reader(wasm.words, wasm.resultsAt);
    if (address === NULL) throw readError(results, this.patterns);
    this.describe(wasm.words, wasm.resultsAt);
    const flags = wasm.words[wasm.resultsAt + Description.Flags];
    this.#backtracks = (flags & ProgramFlag.Backtracks) !== 0;
    this.hasFarGroups = (flags & ProgramFlag.HasFarGroups) !== 0;
    const minLength = wasm.words[wasm.resultsAt + Description.MinChars] >>> 0;
    this.probes = new Probes(this, minLength, (flags & ProgramFlag.SearchesUtf16) !== 0);
    this.requiredChar = new RequiredChar(wasm.words[wasm.resultsAt + Description.RequiredChar]);
    this.transfer = results.transfer();
    this.isAnchored = this.transfer.kind === TransferKind.Prefix;
    const shortSearches = this.#readShortSearches(results, flags);
    this.shortSearches ??= shortSearches;
    this.groups = this.patterns.map(() => readGroups(results));
    this.mostGroups = this.groups.reduce((most, { names }) => Math.max(most, names.length), 1);
    this.address = address;
    this.#compiledBytes = this.bytes;
    byKey.set(this.#key, this);
    overheadBytes += this.#overhead;
    budget.admit(this, this.#compiledBytes + this.#overhead);
  }
}
