/** What the pool asks of its workers, and what they answer. No call depends on an earlier one's result. */

import type { Source } from "../binding/encode.js";
import type { GroupTable } from "../binding/description.js";
import type { Mark } from "../lines/decode.js";
import type { PackedError } from "../parallel/errors.js";
import type { Packed } from "../parallel/packer.js";
import type { CaseOptions, LimitOptions, Options, SearchOptions } from "../core/types.js";
import type { SentQuery } from "./sent-query.js";

/** A task has about this much text: enough to be worth a message, and over in a few milliseconds. */
export const TASK_BYTES = 2 << 20;
/** A smaller task waits for a worker that is running already, and starts no other. */
export const MIN_PARALLEL_BYTES = TASK_BYTES / 8;
/** What a source costs apart from its text, in bytes of text. */
export const SOURCE_BYTES = 2 << 10;

/** Whole lines of a source, as a string or as the UTF-8 to search, with no BOM. */
export interface Lines {
  readonly text: string | Uint8Array<ArrayBuffer>;
  readonly isWhole: boolean;
}

/** The lines of a blob that begin from `from` up to `to`. Both are even, or its size. */
export interface BlobRange {
  readonly blob: Blob;
  readonly from: number;
  readonly to: number;
  /** The blob holds the WTF-8 of a string. */
  readonly isString: boolean;
}

/** All of a small source in a corpus, not yet decoded. A blob for each would cost far more than its text. */
export interface SmallSource {
  readonly content: string | Uint8Array;
}

export type StoredPiece = BlobRange | SmallSource;
export type Piece = Lines | StoredPiece;

/** A worker reads this far past a range, in the hope that its last line ends there. */
export const AFTER_BYTES = 16 << 10;
/** A lone surrogate takes this many bytes. At the end of a source, an append may change them. */
export const HALF_BYTES = 3;

/** Pieces that the worker holds under a number. */
export interface Held {
  readonly shard: number;
  /** The indices of those that are meant. By default, all. */
  readonly only: readonly number[] | undefined;
  /** By index, those whose blob has grown since, beyond the bytes that are held. */
  readonly grown: ReadonlyMap<number, BlobRange>;
}

/** What a task works on, in order. */
export type Pieces = readonly (Piece | Held)[];

/** The words before each piece's records, whose offsets and line indices count from its start. */
export const RECORD_WORDS = 0;
export const LINES = 1;
export const BYTES = 2;
/** One of the binding's, unless the piece has an error. */
export const STATUS = 3;
/** Under a time limit, the milliseconds of searching that count against what follows the piece. */
export const TIME = 4;
export const MATCHED_LINES = 5;
export const HEAD_WORDS = 6;

export interface TaskResult extends Packed<Float64Array<ArrayBuffer>> {
  /** By the index of the piece. Its records came before the error. */
  readonly errors: Map<number, PackedError>;
  /** By the index of the piece, the BOM that the worker has found its source to begin with. */
  readonly marks: Map<number, Mark>;
  /** As `LineScanner.tables`. They are left empty if no pattern has a group, or no line needs them. */
  readonly tables: readonly GroupTable[] | undefined;
}

/** The words of a run of selected lines: the index of the first in the piece, its offset there, and how many they are. */
export const RUN_INDEX = 0;
export const RUN_START = 1;
export const RUN_COUNT = 2;
export const RUN_WORDS = 3;

/** Some lines of a run: `take` of them, after the first `skip`. */
export interface PartOfRun {
  readonly start: number;
  readonly skip: number;
  readonly take: number;
}

/** The lines of parts of runs. */
export interface Rows extends TaskResult {
  /** Where in its piece each part begins. */
  readonly starts: number[];
}

/** The selected lines of a task's pieces. */
export interface Selected {
  /** For each piece, the words of a head. */
  readonly heads: Float64Array<ArrayBuffer>;
  readonly runs: Uint32Array<ArrayBuffer>;
  /** By the index of the piece. Its runs came before the error. */
  readonly errors: Map<number, PackedError>;
}

/** The tasks of a selection share one time limit. */
export interface TimeOfCall {
  readonly call: number;
  /** The milliseconds of those that have ended. */
  readonly spent: number;
}

export interface LineCount {
  /** The lines of a piece that have their terminator. */
  readonly lines: number;
  /** The bytes that are held settle that, so it stays the same if their source grows. */
  readonly isFinal: boolean;
}

export interface RegexCall {
  readonly patterns: readonly string[];
  readonly options: Options;
}

export type ReplaceOptions = SearchOptions & CaseOptions & LimitOptions;

/** What the caller makes of the matches. Pieces lie between them, so there is one more. */
export type ResultKind = "matches" | "captures" | "pieces";

/** Which matches are wanted. */
export interface Wanted {
  readonly kind: ResultKind;
  readonly limit: number;
  /** Every pattern's own, and not the set's. */
  readonly ofEach?: boolean;
}

/** Records as the binding writes them. The caller cuts the values from the input. */
export interface Matches {
  /** An input of bytes, handed back. */
  readonly bytes: Uint8Array | undefined;
  readonly words: Int32Array<ArrayBuffer>;
  readonly groups: readonly GroupTable[];
}

/** The methods whose result the caller returns as it is. */
export interface PlainResults {
  isMatch: boolean;
  count: number;
  spans: Uint32Array;
  shortestMatch: number | null;
  matches: number[];
}

export interface Service {
  search(query: SentQuery, pieces: Pieces): Promise<TaskResult>;
  select(query: SentQuery, pieces: Pieces, time?: TimeOfCall): Promise<Selected>;
  /** Searches only the lines that are `wanted`, which has a list for each piece. */
  searchAt(query: SentQuery, pieces: Pieces, wanted: readonly PartOfRun[][]): Promise<Rows>;
  /** Counts those of one piece. */
  countLines(query: SentQuery, pieces: Pieces): Promise<LineCount>;
  /** The lines of one piece by their indices, without their terminators. */
  readLines(query: SentQuery, pieces: Pieces, from: number, to: number): Promise<string[]>;
  /** Those of one range of a blob. */
  copyBytes(pieces: Pieces): Promise<Uint8Array>;
  /** Reads the pieces, and keeps them under a number. */
  hold(shard: number, pieces: readonly StoredPiece[]): Promise<void>;
  release(shards: readonly number[]): void;

  ask(call: RegexCall, method: keyof PlainResults, input: Source, at?: SearchOptions): unknown;
  find(call: RegexCall, input: Source, at: SearchOptions, wanted: Wanted): Matches;
  /** The `MatchRecord`, if there is a match. */
  findPrevious(call: RegexCall, input: Source, before: number): Matches;
  replace(call: RegexCall, input: Source, template: Source, options: ReplaceOptions): Source;
  couldMatch(call: RegexCall, input: Source): boolean;
  filter(call: RegexCall, items: readonly string[]): Uint32Array;
}
