/**
 * Short searches of a set of a few patterns, most of which a glance rules out: one `indexOf`, or a few steps from one end.
 *
 * On a line of a log, `" 404 `, `POST /\w+` and `^10\.` each take an `indexOf` or a few steps, but their set must read
 * all of it. So each is searched alone, and where their matches lie apart, those are the set's.
 */

import { Goal, MatchRecord, Mode, TransferKind } from "../abi/index.js";
import type { Program } from "../binding/program.js";
import { copyResults, NO_RESULTS, type Request, type Results } from "../binding/results.js";
import { searchString } from "../binding/search.js";
import { lengthOf } from "../binding/strings.js";
import {
  lasting,
  recordWords,
  TRANSIENT_WORDS,
  transientWords,
  type ShortSearches,
} from "../binding/transient.js";
import { SHORT_UNITS } from "../binding/window.js";
import { LiteralSearches } from "../binding/short/literal.js";
import { captureWords } from "../core/records.js";

/** With more, the glances together take longer than one search of the set. */
const MAX_FEW_PATTERNS = 4;
/** A glance costs as much as the set's walk takes for this many units. */
const UNITS_PER_GLANCE = 8;
/** Compiling each pattern does not pay for fewer strings than this. */
const COLD_STRINGS = 64;
/** Each string that needs the set after all costs one credit, and any other earns one. */
const MAX_CREDIT = 16;
/** With no credit left, the glances are left out for this many strings. */
const PAUSE = 1024;

export class FewSearches implements ShortSearches {
  /** Its patterns, each compiled alone once that is needed. */
  members: Program[] | undefined;
  readonly #set: Program;
  readonly #ofSet: ShortSearches;
  /** Below zero, it counts the strings that are left out. */
  #credit = -COLD_STRINGS;

  /** Puts these searches in front of a set's own, if they suit it. Equal sets share a program, which may have them already. */
  static addTo(set: Program): void {
    const { patterns, shortSearches } = set;
    const isFew = patterns.length > 1 && patterns.length <= MAX_FEW_PATTERNS;
    if (isFew && set.maySearchApart && shortSearches && !(shortSearches instanceof FewSearches))
      set.shortSearches = new FewSearches(set, shortSearches);
  }

  /** `ofSet` searches for all patterns at once. */
  private constructor(set: Program, ofSet: ShortSearches) {
    this.#set = set;
    this.#ofSet = ofSet;
  }

  search(text: string, start: number, request: Request, limit: number): Results | undefined {
    const length = lengthOf(text);
    const suits =
      length > UNITS_PER_GLANCE * this.#set.patterns.length &&
      length <= SHORT_UNITS &&
      this.#set.isSmall &&
      start === 0 &&
      (request & Mode.Anchored) === 0;
    if (suits && this.#credit >= 0) {
      const results = this.#searchAlone(text, request, limit);
      if (results !== undefined) {
        if (this.#credit < MAX_CREDIT) this.#credit++;
        return results;
      }
      if (--this.#credit < 0) this.#credit = -PAUSE;
    } else if (suits && ++this.#credit === 0) this.#credit = MAX_CREDIT;
    return this.#ofSet.search(text, start, request, limit);
  }

  findAt(text: string, at: number, request: Request, record: number): Results | undefined {
    return this.#ofSet.findAt(text, at, request, record);
  }

  forget(): void {
    this.members = undefined;
    this.#ofSet.forget?.();
  }

  /** `undefined` if several patterns must read all of the text, or if the results of two cannot be joined. */
  #searchAlone(text: string, request: Request, limit: number): Results | undefined {
    const members = (this.members ??= this.#set.patterns.map((_, it) => this.#set.alone(it)));
    let found = NO_RESULTS;
    let hasReadAll = false;
    for (let pattern = 0; pattern < members.length; pattern++) {
      const member = members[pattern];
      if (!isQuick(member)) {
        if (member.requiredChar.rulesOut(text)) continue;
        if (hasReadAll) return undefined;
        hasReadAll = true;
      }
      const results = searchString(member, text, request, limit);
      if (results === undefined) return undefined;
      if (results.count === 0) continue;
      if (request === (Goal.Exists as Request)) return results;
      const own = asPattern(pattern, lasting(results), request);
      const both = found === NO_RESULTS ? own : joined(found, own, request, limit);
      if (both === undefined) return undefined;
      found = both;
    }
    return found;
  }
}

/** Whether a search of it is an `indexOf`, or reads only one end of a string. */
function isQuick({ isAnchored, transfer, shortSearches }: Program): boolean {
  return (
    isAnchored || transfer.kind === TransferKind.Suffix || shortSearches instanceof LiteralSearches
  );
}

/** Joins two patterns' matches. `undefined` if they touch or interleave, or have no records. `found` wins a tie. */
function joined(
  found: Results,
  later: Results,
  request: Request,
  limit: number,
): Results | undefined {
  if (recordWords(request) === 0) return undefined;
  const isInOrder = startOf(found) <= startOf(later);
  const first = isInOrder ? found : later;
  const second = isInOrder ? later : found;
  if (limit === 1) return first;
  const count = first.count + second.count;
  if (count > limit || first.end - first.start + second.end - second.start > TRANSIENT_WORDS)
    return undefined;
  for (let at = first.start; at < first.end; at = nextRecord(first.words, at, request))
    if (first.words[at + MatchRecord.End] >= startOf(second)) return undefined;
  let length = 0;
  for (let at = first.start; at < first.end; at++) transientWords[length++] = first.words[at];
  for (let at = second.start; at < second.end; at++) transientWords[length++] = second.words[at];
  return copyResults(count, transientWords, 0, length);
}

function startOf({ words, start }: Results): number {
  return words[start + MatchRecord.Start];
}

/** Writes its index in a set into the records of a pattern that was searched alone. */
export function asPattern(pattern: number, results: Results, request: Request): Results {
  const { words, start, end } = results;
  if (pattern === 0 || recordWords(request) <= (MatchRecord.Pattern as number)) return results;
  for (let at = start; at < end; at = nextRecord(words, at, request))
    words[at + MatchRecord.Pattern] |= pattern;
  return results;
}

function nextRecord(words: Int32Array, at: number, request: Request): number {
  const hasSlots = (request & Mode.Goal) === (Goal.Captures as Request);
  return at + (hasSlots ? captureWords(words, at) : recordWords(request));
}
