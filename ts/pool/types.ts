/** The shapes of the pool's sources, options and events. */

import type { CancelOptions } from "../lines/cancel.js";
import type { ByteStream } from "../lines/chunks.js";
import type { LineEvent, SearcherOptions, SearchEvent } from "../lines/types.js";
import type { WorkerLike } from "../parallel/endpoint.js";

export type Content = string | Uint8Array | ByteStream;
/** A file, or any content with a name. */
export type Source = File | { name: string; content: Content };
/** Those of an array, a `Set` or a `FileList` are taken at the call. A generator is asked for one at a time. */
export type Sources = Iterable<Source> | AsyncIterable<Source>;

/** How many workers a `SearchPool` runs, and how it starts them. */
export interface PoolOptions {
  /** The most workers. By default one for each core, up to 8. */
  size?: number | undefined;
  /** Starts a worker that runs `linrex/worker`, where the package cannot find that script itself. */
  createWorker?: (() => WorkerLike) | undefined;
}

/** The options of `Searcher`, and those that stop or follow a search in workers. */
export interface PoolSearchOptions extends SearcherOptions, CancelOptions {
  /** The whole search ends with the source in which this many `match` events are reached. */
  maxResults?: number | undefined;
  /** Is called as the search goes on. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** A selection has single lines, and no context. */
export type SelectOptions = Omit<
  PoolSearchOptions,
  "before" | "after" | "passthru" | "acrossLines"
>;

export type LinesOptions = Pick<SearcherOptions, "encoding" | "lineTerminator"> & CancelOptions;

/** The lines that a search selected, as the corpus was at the call. It needs no disposing. */
export interface Selection {
  /** How many lines. */
  readonly count: number;
  /** Those with any, in order. */
  readonly sources: { sourceId: number; name: string; count: number; lineNumbers: Uint32Array }[];
  /** The sources that could not be read or passed a limit. Their lines up to there still count. */
  readonly errors: { sourceId: number; name: string; error: Error }[];
  /** The selected lines from one index up to another, which is left out, as `match` events. */
  slice(from: number, to: number, options?: CancelOptions): Promise<PoolLineEvent[]>;
}

/** A line, with the source that it is from. */
export type PoolLineEvent = LineEvent & { readonly name: string; readonly sourceId: number };

/** How far the events that were handed out have come. */
export interface Progress {
  bytesSearched: number;
  /** Those that have had their `end` or `error`. */
  sourcesSearched: number;
}

/** Each source's events end with one `end` or one `error`. */
export type PoolEvent = (SearchEvent | { readonly type: "error"; readonly error: Error }) & {
  readonly name: string;
  /** Its place among the sources, from 0, or its id in a corpus. */
  readonly sourceId: number;
};
