/** Checks the caller's sources, and takes charge of them: it copies bytes, and closes streams. */

import { asBytes, copyOf } from "../core/bytes.js";
import { checkString, wrongType } from "../core/check.js";
import { Scope } from "../lines/cancel.js";
import { chunksOf, isBlob, isByteStream, itemsOf, type ByteStream } from "../lines/chunks.js";
import { nodeThreads } from "../parallel/endpoint.js";
import type { Sources } from "./types.js";

export interface Chunks {
  readonly chunks: AsyncIterable<Uint8Array>;
  /** Their total, or `NaN` for a stream. */
  readonly length: number;
}

export class OpenSource {
  readonly name: string;
  #content: string | Uint8Array | Blob | Chunks;
  readonly #outer: Scope;
  #reading: Scope | undefined;

  constructor(source: unknown, scope: Scope, keep: Keep = copyOf) {
    if (typeof source !== "object" || source === null)
      throw wrongType("each source", "a File or { name, content }", source);
    const { name, content: given = source, encoding } = source as Record<string, unknown>;
    const usable = typeof given === "string" ? given : (asBytes(given) ?? asStream(given));
    if (usable === undefined) {
      const actual = given === source ? undefined : given;
      throw wrongType("a source's content", "a string, bytes, a Blob or a ReadableStream", actual);
    }
    this.#outer = scope;
    this.#content = this.#contentOf(usable, keep);
    if (encoding !== undefined && typeof usable !== "string")
      throw new TypeError("a source has no encoding of its own: give that option to search");
    this.name = checkString("a source's name", name);
  }

  /** Workers may read such a blob, and may be handed such bytes, which are a private copy. */
  get content(): string | Uint8Array | Blob | Chunks {
    const { blob } = this;
    // A blob that Node backs with a file aborts the process if another thread reads it, and nothing
    // tells it from any other once it is sliced or wrapped in a `File`. So there this thread reads them.
    if (blob !== undefined && nodeThreads() !== undefined)
      this.#content = { chunks: chunksOf(blob, this.reading), length: blob.size };
    return this.#content;
  }

  /** The content, if it is a blob that is yet to be read. */
  get blob(): Blob | undefined {
    return isBlob(this.#content) ? this.#content : undefined;
  }

  /** Takes the bytes of its blob in place of that. */
  takeBytes(bytes: Uint8Array): void {
    this.#content = bytes;
  }

  /** Ending it cancels the source. It is made on demand, as it costs more than loading a short text. */
  get reading(): Scope {
    return (this.#reading ??= new Scope({}, this.#outer));
  }

  /** Whoever reads the source closes it afterwards. */
  close(): void {
    this.#reading?.end();
  }

  #contentOf(given: string | Uint8Array | ByteStream, keep: Keep): OpenSource["content"] {
    if (typeof given === "string") return given;
    if (ArrayBuffer.isView(given)) {
      const { length } = given;
      return length <= MAX_WHOLE_BYTES
        ? copyOf(given)
        : { chunks: chunksOf(keep(given), this.reading), length };
    }
    return isBlob(given) ? given : { chunks: chunksOf(given, this.reading), length: NaN };
  }
}

/** Those of a collection are all at hand. */
export type OpenSources = OpenSource[] | AsyncIterable<OpenSource>;

/** Gives large bytes in a form that stays valid until they are read. */
type Keep = (bytes: Uint8Array) => Uint8Array;

/** Bytes up to this size go to a worker as one piece. */
export const MAX_WHOLE_BYTES = 256 << 10;
/** Their items exist already. Any other iterable may make them on demand, and may never end. */
const COLLECTIONS = [
  "Array",
  "Set",
  "FileList",
  "Array Iterator",
  "Set Iterator",
  "Map Iterator",
].map((tag) => `[object ${tag}]`);

export function isIterable(value: unknown): value is Sources {
  return (
    typeof value === "object" &&
    value !== null &&
    (Symbol.iterator in value || Symbol.asyncIterator in value)
  );
}

/**
 * The sources of a collection are all opened now, so that the caller may reuse their buffers, and a
 * stream may fail before its turn. Those of any other iterable are opened as they come.
 */
export function openSources(sources: Sources, scope: Scope): OpenSources {
  if (!isIterable(sources)) throw wrongType("sources", "an iterable of sources", sources);
  if (!COLLECTIONS.includes(Object.prototype.toString.call(sources)))
    return openEach(itemsOf(sources, scope), scope);
  const copies = new Map<Uint8Array, Uint8Array>();
  const copyOnce = (bytes: Uint8Array) => {
    const copy = copies.get(bytes) ?? copyOf(bytes);
    copies.set(bytes, copy);
    return copy;
  };
  const [opened, errors] = [new Array<OpenSource>(), new Array<unknown>()];
  for (const source of sources as Iterable<unknown>) {
    try {
      opened.push(new OpenSource(source, scope, copyOnce));
    } catch (error) {
      // The streams after it must be closed too.
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
  return opened;
}

/** Lets go of each item that it gives. */
export function* takeEach<Item>(items: Item[]): Generator<Item> {
  const stack = items.reverse();
  for (let item; (item = stack.pop()) !== undefined;) yield item;
}

/** The next source is asked for only once this one has been read, so its bytes need no copy. */
async function* openEach(
  sources: AsyncIterable<unknown>,
  scope: Scope,
): AsyncGenerator<OpenSource> {
  for await (const source of sources) yield new OpenSource(source, scope, (bytes) => bytes);
}

function asStream(value: unknown): ByteStream | undefined {
  return isByteStream(value) ? value : undefined;
}
