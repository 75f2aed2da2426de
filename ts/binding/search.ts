/** Runs searches in Wasm. Results stay there until the next call, and offsets are in input units. */

import { inputShrunk, outOfSteps } from "../errors.js";
import { BYTES, CODE_UNITS, encode, type Source } from "./encode.js";
import {
  abandon,
  instance,
  REPLY_BEHIND,
  REPLY_PROGRESS,
  REPLY_START,
  type Instance,
} from "./instance.js";
import { Skipper } from "./landmark.js";
import type { Program } from "./program.js";
import type { Resident } from "./resident.js";
import type { Searchable } from "./searchable.js";
import {
  FIRST_UNITS,
  STEP_UNITS,
  lastNeeded,
  loadList,
  shortWindow,
  windowFor,
  type Text,
} from "./window.js";

/** What a search is asked. crate/src/wasm/search.rs gives the layout of each kind of result. */
export const EXISTS = 0;
export const EARLIEST = 1;
export const COUNT = 2;
export const SPANS = 3;
export const MATCHES = 4;
export const CAPTURES = 5;
export const PATTERNS = 6;

const ANCHORED = 1 << 3;
const PARTIAL = 1 << 4;
/** JavaScript's iteration, in which an empty match may follow another match. */
const TOUCHING = 1 << 5;
const BEHIND_SHIFT = 6;

const FINISHED = 1;
const NEEDS_TEXT = 2;
const OUT_OF_STEPS = 3;

/** Inputs up to this long are searched in a single call. */
export const TINY_UNITS = 512;
/** A call to the encoder costs as much as copying this many units by hand. */
const MAX_COPIED_UNITS = 14;
/** A search for this many matches is unlikely to be over soon. */
const MANY_MATCHES = 512;
/** What crosses at first from where a skip ends. */
const LANDMARK_UNITS = 192;
const ITEMS_AT_ONCE = 4096;

/** An iteration over one input. It keeps nothing in Wasm, so others may run in between. */
export class Cursor<Searched extends Searchable = Program> {
  /** What to add to the offsets in the last results. */
  base = 0;
  isDone = false;
  /** What the last search left behind `#start`, for the next to know. */
  #behind = 0;
  readonly program: Searched;
  readonly source: Source;
  readonly #resident: Resident | undefined;
  #start: number;
  readonly #end: number;
  readonly #rules: number;
  declare private skipper: Skipper | undefined;
  /** The input has crossed as far as this, so skipping less far would save nothing. */
  declare private covered: number;

  constructor(
    program: Searched,
    source: Source,
    resident: Resident | undefined,
    start: number,
    end: number,
    anchored: boolean,
    touching = false,
  ) {
    this.program = program;
    this.source = source;
    // A resident string keeps its pairs whole.
    ENGINE: this.#resident =
      typeof source === "string" && program.stringForm === CODE_UNITS ? undefined : resident;
    this.#start = start;
    this.#end = end;
    this.#rules = (anchored ? ANCHORED : 0) | (touching ? TOUCHING : 0);
    ENGINE: {
      const { nearEnd = Infinity, landmark } = (anchored ? undefined : program.whereabouts) ?? {};
      this.covered = this.#start = Math.min(end, Math.max(start, source.length - nearEnd));
      this.skipper =
        landmark !== undefined && typeof source === "string" && this.#resident === undefined
          ? new Skipper(landmark, source.slice(0, end), instance().copier !== undefined)
          : undefined;
    }
  }

  /** Finds up to `limit` more results, and returns how many. Only at the end is that none. */
  advance(question: number, limit: number): number {
    if (this.isDone) return 0;
    if (this.#end > this.source.length) throw inputShrunk();
    const program = this.program.load();
    const { source } = this;
    ENGINE: if (this.#resident !== undefined) {
      this.#resident.load(source);
      return this.#search(program, this.#resident, question, limit);
    }
    const form = typeof source === "string" ? this.program.stringForm : BYTES;
    const window = windowFor(source, form);
    for (let isOpen = false; ; isOpen = true) {
      let reach =
        question === PATTERNS ? Infinity : limit >= MANY_MATCHES ? STEP_UNITS : FIRST_UNITS;
      ENGINE: if (this.skipper !== undefined) {
        const start = this.skipper.skip(this.#start);
        this.isDone = start < 0;
        if (this.isDone) return 0;
        if (start > this.covered) [this.#start, this.#behind, isOpen] = [start, 0, false];
        if (this.skipper.pays && reach < Infinity) reach = LANDMARK_UNITS;
      } else if (this.program.whereabouts?.isAtStart && reach < Infinity) reach = FIRST_UNITS;
      if (isOpen) window.extend(source, this.#start, this.#end);
      else if (this.program.looksFar) window.cover(source, form, this, 0, source.length, Infinity);
      else
        window.cover(
          source,
          form,
          this,
          this.#start,
          this.#end,
          reach,
          reach === STEP_UNITS ? program : 0,
        );
      ENGINE: this.covered = window.to;
      const count = this.#search(program, window, question, limit);
      if (count > 0 || instance().reply(REPLY_PROGRESS) !== NEEDS_TEXT) return count;
    }
  }

  #search(program: number, text: Text, question: number, limit: number): number {
    const wasm = instance();
    const isPartial = text.to < lastNeeded(this.source, this.#end);

    const mode =
      question | this.#rules | (this.#behind << BEHIND_SHIFT) | (isPartial ? PARTIAL : 0);
    let count: number;
    try {
      count = wasm.exports.search(
        program,
        text.address,
        mode,
        this.#start - text.from,
        this.#end - text.from,
        limit,
      );
    } catch (error) {
      throw abandon(error);
    }
    this.program.afterSearch(wasm);
    this.base = text.from;
    this.#start = text.from + wasm.reply(REPLY_START);
    this.#behind = wasm.reply(REPLY_BEHIND);
    this.isDone = wasm.reply(REPLY_PROGRESS) === FINISHED;
    // Results come first. The search that ran out of steps is made again if more are wanted.
    ENGINE: if (count === 0 && wasm.reply(REPLY_PROGRESS) === OUT_OF_STEPS) throw outOfSteps();
    return count;
  }
}

/**
 * Searches all of a tiny input for up to `limit` results, and allocates nothing. Returns how many
 * there are, or -1 if the search needs a `Cursor` after all.
 */
export function searchTiny(
  program: Searchable,
  source: Source,
  question: number,
  limit: number,
): number {
  ENGINE: if (program.backtracks) return -1;
  const address = program.load();
  const wasm = instance();
  const room = shortWindow.room(wasm);
  const units = source.length;
  let form = program.stringForm;
  let bytes = units;
  if (typeof source !== "string") {
    form = BYTES;
    room.set(source);
  } else if (!copyAscii(wasm, source, room)) {
    bytes = encode(source, room);
    if (bytes < 0) return -1;
  }
  let count: number;
  try {
    count = wasm.exports.searchString(
      address,
      shortWindow.address,
      form,
      question,
      bytes,
      units,
      limit,
    );
  } catch (error) {
    throw abandon(error);
  }
  program.afterSearch(wasm);
  return count;
}

/** As `searchTiny`, for an input that is resident. */
export function searchTinyResident(
  program: Program,
  source: Source,
  resident: Resident,
  question: number,
  limit: number,
): number {
  if (program.backtracks || program.stringForm === CODE_UNITS) return -1;
  const address = program.load();
  resident.load(source);
  const wasm = instance();
  let count: number;
  try {
    count = wasm.exports.searchText(address, resident.address, question, limit);
  } catch (error) {
    throw abandon(error);
  }
  program.afterSearch(wasm);
  return count;
}

/** Whether the text is ASCII and has been copied, which is not tried where the encoder is quicker. */
function copyAscii({ copier }: Instance, text: string, room: Uint8Array): boolean {
  ENGINE: if (copier !== undefined) return copier.copyAscii(text, shortWindow.roomAddress) !== 0;
  if (text.length > MAX_COPIED_UNITS) return false;
  let bits = 0;
  for (let index = 0; index < text.length; index++) bits |= room[index] = text.charCodeAt(index);
  return bits < 0x80;
}

/** The indices of the items that have a match. */
export function filter(program: Program, items: readonly string[]): Uint32Array {
  const kept = new Uint32Array(items.length);
  let keptCount = 0;
  for (let first = 0; first < items.length;) {
    const batch = items.slice(first, endOfBatch(items, first));
    const address = program.load();
    const wasm = instance();
    const text = loadList(batch, program.stringForm);
    const lengths = wasm.inbox(batch.length) / 4;
    for (let index = 0; index < batch.length; index++)
      wasm.words[lengths + index] = batch[index].length;
    let count: number;
    try {
      count = wasm.exports.filter(address, text.address, batch.length);
    } catch (error) {
      throw abandon(error);
    }
    program.afterSearch(wasm);
    if (wasm.reply(REPLY_PROGRESS) === OUT_OF_STEPS) throw outOfSteps();
    const { words, results } = wasm;
    for (let index = 0; index < count; index++) kept[keptCount++] = first + words[results + index];
    first += batch.length;
  }
  return kept.slice(0, keptCount);
}

/** Items cross together: at least one, and little text. */
function endOfBatch(items: readonly string[], first: number): number {
  const MAX_UNITS = 1 << 20;
  const last = Math.min(items.length, first + ITEMS_AT_ONCE);
  let end = first + 1;
  for (let units = items[first].length; end < last && (units += items[end].length) <= MAX_UNITS;)
    end++;
  return end;
}

/** The words that hold the results of the last search, and where in them the results begin. */
export function lastResults(): Pick<Instance, "words" | "results" | "resultWords"> {
  return instance();
}

/** The results of the last search, in memory that later searches leave alone. */
export function copyResults(): Int32Array<ArrayBuffer> {
  return instance().copyResults();
}
