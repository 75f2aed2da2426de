/**
 * Replaces in a stream as in one long input, and holds only the text that is undecided.
 *
 * Two things decide text. No match holds a barrier, such as a space for `\w+@\w+`, so all before the last one can be searched
 * as if the input ended there. Past it, as for `(?s)BEGIN.*?END`, which has none, a partial search reports the matches
 * that no later text could change, and the first place where one may be under way.
 *
 * Look-arounds see further. They reach no more than so many bytes, or else not past a barrier of their own.
 */

import { CaptureRecord, Goal, Mode, Previous, Progress } from "../abi/index.js";
import { lookAroundTraits, type LookAroundTraits } from "../binding/lines.js";
import type { Program } from "../binding/program.js";
import { Resident } from "../binding/resident.js";
import { searchFrom, type Position } from "../binding/search.js";
import { captureWords, SPAN_WORDS } from "../core/records.js";
import { tooManyResults } from "../core/result-limit.js";
import { LimitError } from "../errors.js";
import { NO_BYTES } from "../lines/decode.js";
import type { LineRules } from "../lines/query.js";
import type { Rewriter, StreamReplacer } from "./rewriter.js";

/** An assertion such as `\b` sees no further than this. */
const SIGHT_BYTES = 8;
/** A partial search needs this many bytes past its end, as `Iteration::MARGIN` in the crate says. */
const MARGIN_BYTES = 32;
/** An engine may not have noticed yet that this many bytes are decided, so they do not count against the limit. */
const SLACK_BYTES = 1 << 10;
/** More text than this is searched again only once it has grown by a share, which keeps the time linear. */
const MAX_REPEATED_BYTES = 4 << 10;
const GROWTH = 1.25;
/** A buffer that a long match has grown past this is given back. */
const MAX_KEPT_BYTES = 4 << 20;
const MATCHES_AT_ONCE = 4096;

export class WholeReplacer implements StreamReplacer {
  readonly #program: Program;
  readonly #lookArounds: LookAroundTraits;
  readonly #rewriter: Rewriter;
  readonly #rules: LineRules;
  #matchCount = 0;
  #held = NO_BYTES;
  #length = 0;
  /** Where in the stream the held bytes begin. The offsets below count from there. */
  #origin = 0;
  /** The first byte that is not yet in the output. Those before it are held for look-behinds. */
  #start = 0;
  #previous: number = Previous.Nothing;
  /** Up to here, what look-aheads see has all arrived. */
  #settledTo = -1;
  /** The last barrier up to there. */
  #barrier = -1;
  /** How much was held after the last search. */
  #lengthSearched = 0;

  constructor(program: Program, rules: LineRules, rewriter: Rewriter) {
    this.#program = program;
    this.#lookArounds = lookAroundTraits(program);
    this.#rules = rules;
    this.#rewriter = rewriter;
  }

  *write(bytes: Uint8Array): Generator<Uint8Array> {
    this.#append(bytes);
    const isOverLimit = () => this.#length > this.#rules.lineLimit + SLACK_BYTES;
    const isDue =
      this.#lengthSearched <= MAX_REPEATED_BYTES ||
      this.#length >= GROWTH * this.#lengthSearched ||
      this.#barrier >= this.#length / 2 + this.#start ||
      isOverLimit();
    if (!isDue) return;
    if (this.#barrier >= this.#start) yield this.#replaceUpTo(this.#barrier, "barrier");
    const end = Math.min(this.#settledTo, this.#length - MARGIN_BYTES);
    // A backtracker cannot tell where the match began that it was trying when the text ran out.
    if (end > this.#start && !this.#program.mayFail) yield this.#replaceUpTo(end, "partial");
    this.#lengthSearched = this.#length;
    if (isOverLimit()) throw this.#tooLong(this.#start);
  }

  *end(): Generator<Uint8Array> {
    yield this.#replaceUpTo(this.#length, "last");
  }

  #append(bytes: Uint8Array): void {
    const [from, length] = [this.#length, this.#length + bytes.length];
    if (length > this.#held.length) this.#moveTo(new Uint8Array(Math.ceil(GROWTH * length)), 0);
    this.#held.set(bytes, from);
    this.#length = length;
    const { reach, stopsAhead } = this.#lookArounds;
    const seen = Math.max(this.#settledTo, length - reach - SIGHT_BYTES);
    const settledTo = Math.max(seen, this.#lastIndexOf(stopsAhead, Math.max(seen, from), length));
    const isOfMatches = (byte: number) => this.#program.isBarrier(byte);
    const barrier = this.#lastIndexOf(isOfMatches, this.#settledTo + 1, settledTo + 1);
    [this.#settledTo, this.#barrier] = [settledTo, Math.max(this.#barrier, barrier)];
  }

  /** Gives the output for all that a search up to `end` decides, and lets go of that text. */
  #replaceUpTo(end: number, kind: "barrier" | "partial" | "last"): Uint8Array {
    const source = this.#held.subarray(0, this.#length);
    const [start, previous] = [this.#start, this.#previous];
    const position: Position = { source, start, end, previous, progress: Progress.Paused };
    this.#rewriter.begin(source, start);
    this.#rewriter.enterHaystack(0, this.#origin);
    this.#replaceMatches(position, this.#rewriter.goal | (kind === "partial" ? Mode.Partial : 0));
    const isPending = position.progress === Progress.NeedsText;
    this.#start = isPending ? position.start : kind === "barrier" ? end + 1 : end;
    this.#previous = isPending ? position.previous : Previous.Nothing;
    const output = this.#rewriter.finish(this.#start);
    this.#dropDecided();
    return output;
  }

  #replaceMatches(position: Position, request: number): void {
    const [program, rewriter, text] = [this.#program, this.#rewriter, new Resident()];
    const { lineLimit, resultLimit } = this.#rules;
    try {
      // The search that ran out of steps is made again, and then throws.
      while (position.progress !== Progress.Finished && position.progress !== Progress.NeedsText) {
        program.load();
        text.load(position.source);
        const { count, words, start, end } = searchFrom(
          program,
          text,
          position,
          request,
          MATCHES_AT_ONCE,
        );
        if ((this.#matchCount += count) > resultLimit) throw tooManyResults(resultLimit);
        for (
          let at = start;
          at < end;
          at += rewriter.goal === Goal.Spans ? SPAN_WORDS : captureWords(words, at)
        ) {
          // In smaller chunks it could not have been held.
          if (words[at + CaptureRecord.End] - words[at + CaptureRecord.Start] > lineLimit)
            throw this.#tooLong(words[at + CaptureRecord.Start]);
        }
        rewriter.replace(words, start, end);
      }
    } finally {
      text.release();
    }
  }

  #dropDecided(): void {
    const { reach, stopsBehind } = this.#lookArounds;
    const furthest = Math.max(0, this.#start - reach);
    const seen = Math.max(furthest, this.#lastIndexOf(stopsBehind, furthest, this.#start));
    const dropped = Math.max(0, seen - SIGHT_BYTES);
    const isOversized = this.#held.length > Math.max(MAX_KEPT_BYTES, 4 * (this.#length - dropped));
    this.#moveTo(isOversized ? new Uint8Array(this.#length - dropped) : this.#held, dropped);
    this.#origin += dropped;
    this.#length -= dropped;
    this.#start -= dropped;
    this.#settledTo = Math.max(-1, this.#settledTo - dropped);
    this.#barrier = Math.max(-1, this.#barrier - dropped);
  }

  #moveTo(buffer: Uint8Array<ArrayBuffer>, from: number): void {
    if (buffer === this.#held) buffer.copyWithin(0, from, this.#length);
    else buffer.set(this.#held.subarray(from, this.#length));
    this.#held = buffer;
  }

  /** The last held byte from `from` up to `to` that passes the test, or -1. */
  #lastIndexOf(test: (byte: number) => boolean, from: number, to: number): number {
    for (let at = to - 1; at >= from; at--) if (test(this.#held[at])) return at;
    return -1;
  }

  #tooLong(start: number): LimitError {
    return new LimitError(
      `the match that may begin at byte ${this.#origin + start} needs more than ${this.#rules.lineLimit} bytes to be held, which is the lineLimit`,
      { kind: "line-too-long" },
    );
  }
}
