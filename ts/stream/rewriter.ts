/** Puts together the output for one stretch of a stream: its bytes, with each match replaced. */

import { CaptureRecord, Goal } from "../abi/index.js";
import type { GroupTable } from "../binding/description.js";
import type { Source } from "../binding/encode.js";
import { viewAs, type InputType } from "../core/bytes.js";
import { captureWords, SPAN_WORDS } from "../core/records.js";
import { NO_BYTES } from "../lines/decode.js";
import { Views } from "../lines/views.js";
import { ByteBuilder } from "../regex/byte-builder.js";
import { capturesAt } from "../regex/captures.js";
import type { Output } from "../regex/output.js";
import { replacerFor, type Replacer } from "../regex/replace.js";

/** A buffer that a long line has grown past this is not kept. */
const MAX_KEPT_BYTES = 4 << 20;

/** Offsets are given within a haystack, which is a line or all of the stretch. */
export class Rewriter implements Output {
  /** What a search must find out. With `Goal.Spans`, a record is just a start and an end. */
  readonly goal: Goal.Spans | Goal.Captures;
  /** That of the latest chunk. */
  type: InputType = "bytes";
  readonly #replacer: Replacer | Uint8Array;
  /** The stretch, and after it the output. Moving bytes within one array needs no view of each part. */
  readonly #builder = new ByteBuilder(NO_BYTES);
  #outputStart = 0;
  /** How far the stretch has gone into the output. */
  #done = 0;
  #haystackStart = 0;
  /** The offset that the caller's function is told the haystack has. */
  #origin = 0;
  /** A copy of the stretch, since that function may keep what it is given. */
  #lasting: Views | undefined;

  constructor(replacement: unknown, groups: readonly GroupTable[], preservesCase: boolean) {
    const program = { groups };
    const replacer = replacerFor(
      replacement,
      preservesCase,
      program,
      NO_BYTES,
      this,
      (words, at) => {
        this.#lasting ??= new Views(this.#builder.bytes.slice(0, this.#outputStart), this.type);
        const base = this.#haystackStart;
        return capturesAt(program, this.#lasting, words, at, base, this.#origin - base);
      },
    );
    this.goal = typeof replacer === "function" ? Goal.Captures : Goal.Spans;
    this.#replacer =
      typeof replacer === "function" ? replacer : new Uint8Array(replacer as Uint8Array);
  }

  /** Takes a stretch, whose output begins at `from`. */
  begin(bytes: Uint8Array, from = 0): void {
    this.#builder.length = 0;
    this.#builder.append(bytes);
    this.#outputStart = bytes.length;
    this.#done = from;
  }

  enterHaystack(start: number, origin = 0): void {
    this.#haystackStart = start;
    this.#origin = origin;
  }

  /** Replaces the matches whose records lie from `from` to `to`. */
  replace(words: Int32Array, from: number, to: number): void {
    const builder = this.#builder;
    const replacer = this.#replacer;
    const base = this.#haystackStart;
    let done = this.#done;
    if (typeof replacer === "function") {
      for (let at = from; at < to; at += captureWords(words, at)) {
        builder.repeat(done, base + words[at + CaptureRecord.Start]);
        done = base + words[at + CaptureRecord.End];
        replacer(words, at);
      }
    } else {
      for (let at = from; at < to; at += SPAN_WORDS) {
        builder.repeat(done, base + words[at]);
        done = base + words[at + 1];
        builder.append(replacer);
      }
    }
    this.#done = done;
  }

  keep(start: number, end: number): void {
    this.#builder.repeat(this.#haystackStart + start, this.#haystackStart + end);
  }

  add(piece: Source): void {
    if (typeof piece === "string") this.#builder.appendText(piece);
    else this.#builder.append(piece);
  }

  /** The output for the stretch up to `end`. */
  finish(end = this.#outputStart): Uint8Array {
    const builder = this.#builder;
    builder.repeat(this.#done, end);
    const output = builder.bytes.slice(this.#outputStart, builder.length);
    if (builder.bytes.length > MAX_KEPT_BYTES) builder.bytes = NO_BYTES;
    this.#lasting = undefined;
    return viewAs(this.type, output);
  }
}

/** Replaces in one stream. Its results are the output, piece by piece. */
export interface StreamReplacer {
  /** The bytes are not needed after the call. */
  write(bytes: Uint8Array): Iterable<Uint8Array>;
  end(): Iterable<Uint8Array>;
}
