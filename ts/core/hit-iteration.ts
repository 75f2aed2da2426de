/**
 * Searches a long string with no copy at all, while the rare characters of which every match has one stay rare.
 *
 * `indexOf` finds the next **hit**, such as a `:` for `https?://\S+`, and a short search tries each of the few places before it where a match
 * could begin. Once that has cost more than copying would, the iteration goes on as any other.
 */

import { CaptureRecord, Goal, Progress } from "../abi/index.js";
import type { RareChar } from "../binding/description.js";
import type { Program } from "../binding/program.js";
import { NO_RESULTS, type Request, type Results } from "../binding/results.js";
import { hasRoom } from "../binding/short/find.js";
import { walker } from "../binding/short/walk.js";
import { charCodeAt, indexOf, substring } from "../binding/strings.js";
import { lasting, transient, transientWords, type ShortSearches } from "../binding/transient.js";
import type { Feed } from "./feed.js";
import { Iteration, type Bounds } from "./iteration.js";
import { COST, unitCostOf } from "./skipper.js";
import { isForShortSearches } from "./string-iterations.js";

/** In nanoseconds, as `COST` is: to come upon a hit, to try one place before it, and to take one step there. */
const HIT_COST = 28;
const ATTEMPT_COST = 16;
const STEP_COST = 2;
/** For `indexOf` to pass one unit. For a character beyond Latin-1 it looks at one of its bytes, and often stops in vain. */
const SCAN_COST = { narrow: 0.01, wide: 0.06 };
/** At first it may waste this share of what copying the text would cost, up to a limit. */
const TRIAL_SHARE = 1 / 8;
const MAX_FIRST_CREDIT = 2 * COST.hit;
const MAX_CREDIT = 8 * COST.hit;
/** `indexOf` looks only this far ahead at a time, or an early match would pay for each character that is absent. */
const FIRST_REACH = 2048;
const MAX_REACH = 32 << 10;

export class HitIteration extends Iteration<Program> {
  readonly #text: string;
  readonly #searches: ShortSearches;
  readonly #chars: readonly RareChar[];
  /** No match has more units before its rare character. */
  readonly #lead: number;
  /** What is saved for each unit that is passed. */
  readonly #gain: number;
  /** What has been saved. Once it is below zero, it stays there. */
  #credit = 0;
  /** The hits before this have been dealt with. */
  #from = 0;
  /** The text as far as `indexOf` may look. */
  #visible = "";
  #reach = FIRST_REACH;
  /** Where each character next stands, or the end of what is visible. One that is before `#from` is out of date. */
  readonly #next: number[];

  /** The program has rare characters. The bounds are not anchored, and end where `text` does. */
  constructor(program: Program, searches: ShortSearches, text: string, bounds: Bounds, feed: Feed) {
    super(program, text, bounds, feed);
    this.#text = text;
    this.#searches = searches;
    this.#chars = program.rareChars;
    this.#lead = this.#chars.reduce((most, { lead }) => Math.max(most, lead), 0);
    this.#gain = this.#chars.reduce(
      (gain, { char }) => gain - (char > "\xff" ? SCAN_COST.wide : SCAN_COST.narrow),
      unitCostOf(text),
    );
    this.#credit = Math.min(
      MAX_FIRST_CREDIT,
      TRIAL_SHARE * unitCostOf(text) * (text.length - this.start),
    );
    this.#next = this.#chars.map(() => -1);
  }

  override advance(request: Request, limit: number): Results {
    if (!isForShortSearches(request)) {
      // The other engines must answer, but no match begins before the first, so they can start there.
      if (this.#findNext(Goal.Spans, 0)) this.start = transientWords[CaptureRecord.Start];
      this.#credit = -1;
    }
    let count = 0;
    let written = 0;
    for (; count < limit && hasRoom(written, this.program.mostGroups); count++) {
      const found = this.#findNext(request, written);
      if (found === undefined) break;
      this.start = transientWords[written + CaptureRecord.End];
      written = found.end;
    }
    if (count === 0) return super.advance(request, limit);
    transient.count = count;
    transient.end = written;
    return lasting(transient);
  }

  /** The next match, in the record at `record`. `undefined` if there is none, or if the credit is spent. */
  #findNext(request: Request, record: number): Results | undefined {
    if (this.#from < this.start) this.#from = this.start;
    while (this.#credit >= 0 && !this.isDone) {
      if (this.#from >= this.#visible.length) this.#lookFurther();
      const nearest = this.#nearest();
      const hit = this.#next[nearest];
      const gain = (hit - this.#from) * this.#gain - HIT_COST;
      this.#credit = Math.min(MAX_CREDIT, this.#credit + gain);
      if (hit - this.start > this.#lead) this.start = hit - this.#lead;
      this.#from = Math.min(hit + 1, this.#visible.length);
      if (hit === this.end) this.progress = Progress.Finished;
      const { text, index } = this.#chars[nearest];
      const lastStart = hit - index;
      if (
        hit === this.#visible.length ||
        lastStart < this.start ||
        !this.#text.startsWith(text, lastStart)
      )
        continue;
      const found = this.#tryStarts(lastStart, request, record);
      if (found === undefined) this.#credit = -1;
      else if (found.count > 0) return found;
      else this.start = lastStart + 1;
    }
    return undefined;
  }

  #lookFurther(): void {
    this.#visible = substring(this.#text, 0, this.#from + this.#reach);
    this.#reach = Math.min(MAX_REACH, 2 * this.#reach);
    for (let index = 0; index < this.#next.length; index++) this.#next[index] = -1;
  }

  /** Which of the characters comes next. */
  #nearest(): number {
    const next = this.#next;
    let nearest = 0;
    for (let which = 0; which < next.length; which++) {
      if (next[which] < this.#from) {
        const at = indexOf(this.#visible, this.#chars[which].char, this.#from);
        next[which] = at < 0 ? this.#visible.length : at;
      }
      if (next[which] < next[nearest]) nearest = which;
    }
    return nearest;
  }

  /** The first match that begins from `start` up to `lastStart`, and after any barrier between them. `undefined` if a short search cannot tell. */
  #tryStarts(lastStart: number, request: Request, record: number): Results | undefined {
    const { program } = this;
    const text = this.#text;
    const steps = Math.max(0, this.#credit / STEP_COST) | 0;
    const floor = Math.max(this.start, lastStart - steps);
    let at = lastStart;
    while (at > floor && !program.isBarrier(charCodeAt(text, at - 1))) at--;
    walker.stepsLeft = steps - (lastStart - at);
    if (walker.stepsLeft === 0) return undefined;
    let found: Results | undefined = NO_RESULTS;
    for (; at <= lastStart && found === NO_RESULTS; at++) {
      if (program.probes.ruleOut(text, at, true)) continue;
      this.#credit -= ATTEMPT_COST;
      found = this.#searches.findAt(text, at, request, record);
    }
    this.#credit -= STEP_COST * (steps - walker.stepsLeft);
    return found;
  }
}
