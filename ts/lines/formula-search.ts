/**
 * Searches a block for the lines that satisfy a formula of terms.
 *
 * Each term takes one search, of just the lines that it can still decide, put one after another. For
 * `timeout -healthz`, the block is scanned for `timeout`, and only its hits for `healthz`. The term that has left the fewest
 * lines so far goes first. The engine is then given the lines, and applies inversion, context and limits as for one pattern.
 */

import { BinaryMode, LineFlag, LineKind, LineRecord, LineState, LineStatus } from "../abi/index.js";
import { searchLines, type Records } from "../binding/lines.js";
import { Program } from "../binding/program.js";
import { kindOf, nextRecord } from "./batch.js";
import { allTerms, mapTerms, wantedTerms, type Formula, type Term } from "./condition.js";
import { addMatches, type TermRecords } from "./merge-matches.js";
import { gather, scatter, sizeOf, without, type Runs } from "./runs.js";

/** The share of lines that a term is taken to match until it has been tried. Wanted terms so go first. */
const FIRST_SHARE = 0.25;
/** What the last searches found counts for as much as this many bytes of the next. */
const REMEMBERED_BYTES = 32 << 10;
const MAX_COUNT = 2 ** 31 - 1;
const DETAIL = LineFlag.WantsSpans | LineFlag.WantsGroups;

/** The share of its text in which each term has matched of late. It outlives a source, and a worker's task. */
const shares = new WeakMap<Program, number>();

export class FormulaSearch {
  /** The terms whose matches are reported. */
  readonly wanted: readonly Program[];
  readonly #formula: Formula<Program>;
  /** Otherwise the line at which a search fails would depend on earlier searches. */
  readonly #mayReorder: boolean;
  readonly #termState = new Int32Array(LineState.Words);
  readonly #found: Records = { words: new Int32Array(0), length: 0 };
  #isString = false;
  /** The first line of the block at which a term has failed, and how. */
  #failedAt = 0;
  #failure = LineStatus.NeedsMore;

  constructor(formula: Formula<Term>) {
    const compile = ({ patterns, settings }: Term) => Program.of(patterns, settings);
    this.#formula = mapTerms(formula, compile);
    this.wanted = wantedTerms(formula)
      .filter((term) => !term.isOnlyFilter)
      .map(compile);
    this.#mayReorder = !allTerms(this.#formula).some(({ mayFail }) => mayFail);
  }

  /** As `searchLines`. Any `program` will do, since it is not run. */
  search(
    program: Program,
    block: Uint8Array,
    isString: boolean,
    state: Int32Array,
    records: Records,
  ): LineStatus {
    // Fast path: one term, which is what is typed first, needs no second pass.
    if (this.#formula.kind === "term" && this.wanted.length === 1)
      return searchLines(this.#formula.term, block, isString, state, records);
    this.#begin(state, isString, block.length);
    const [flags, kept] = [state[LineState.Flags], state[LineState.Kept]];
    let runs = this.#sift(this.#formula, block, kept < block.length ? [kept, block.length] : []);
    // A line of context that was kept may have spans too.
    if (kept > 0 && flags & DETAIL && flags & LineFlag.Invert) runs = [0, kept, ...runs];
    const before = state.slice();
    for (;;) {
      const end = this.#failedAt;
      const status = searchLines(program, block.subarray(0, end), isString, state, records, runs);
      if (flags & DETAIL) this.#addMatches(block, runs, records, flags & DETAIL);
      if (this.#failedAt >= end) return status === LineStatus.NeedsMore ? this.#failure : status;
      state.set(before);
    }
  }

  #begin(state: Int32Array, isString: boolean, length: number): void {
    const ofTerm = this.#termState;
    for (const field of [LineState.Terminator, LineState.LineLimit]) ofTerm[field] = state[field];
    const convertsNul = state[LineState.Binary] === (BinaryMode.Convert as number);
    ofTerm[LineState.Binary] = convertsNul ? BinaryMode.Convert : BinaryMode.Ignore;
    [this.#isString, this.#failedAt, this.#failure] = [isString, length, LineStatus.NeedsMore];
  }

  /** Those of `runs` that satisfy the formula. */
  #sift(formula: Formula<Program>, block: Uint8Array, runs: Runs): Runs {
    if (runs.length === 0) return runs;
    if (formula.kind === "term") return this.#matching(formula.term, block, runs);
    if (formula.kind === "not") return without(runs, this.#sift(formula.part, block, runs));
    const isAll = formula.kind === "all";
    let undecided = runs;
    for (const part of this.#inOrder(formula.parts, isAll)) {
      const satisfying = this.#sift(part, block, undecided);
      undecided = isAll ? satisfying : without(undecided, satisfying);
    }
    return isAll ? undecided : without(runs, undecided);
  }

  #inOrder(
    parts: readonly Formula<Program>[],
    isRarestFirst: boolean,
  ): readonly Formula<Program>[] {
    if (!this.#mayReorder) return parts;
    const ranked = parts.map((part) => ({ part, share: shareOf(part) }));
    ranked.sort((a, b) => (isRarestFirst ? a.share - b.share : b.share - a.share));
    return ranked.map(({ part }) => part);
  }

  #matching(term: Program, block: Uint8Array, runs: Runs): Runs {
    const { words, length } = this.#searchTerm(term, block, runs, LineFlag.JoinsLines, this.#found);
    const found: number[] = [];
    for (let at = 0; at < length; at += LineRecord.Words)
      found.push(words[at + LineRecord.Start], words[at + LineRecord.End]);
    const matched = (shares.get(term) ?? 0) * REMEMBERED_BYTES + sizeOf(found);
    shares.set(term, matched / ((shares.has(term) ? REMEMBERED_BYTES : 0) + sizeOf(runs)));
    return scatter(found, runs);
  }

  /** Gives the records of the lines that match, with offsets in what `gather` makes of `runs`. */
  #searchTerm(
    term: Program,
    block: Uint8Array,
    runs: Runs,
    flags: number,
    found: Records,
  ): Records {
    const state = this.#termState;
    state.fill(0, LineState.Kept, LineState.End);
    state[LineState.Flags] = flags | LineFlag.WantsLines;
    state[LineState.MatchesLeft] = MAX_COUNT;
    state[LineState.IsBinary] = 1;
    const status = searchLines(term, gather(block, runs), this.#isString, state, found);
    // A line that is too long ends the last search of the block too.
    if (status > LineStatus.LineTooLong) {
      const [at] = scatter([state[LineState.End], state[LineState.End] + 1], runs);
      if (at < this.#failedAt) [this.#failedAt, this.#failure] = [at, status];
    }
    return found;
  }

  /** Searches the lines that are reported and satisfy the formula for each wanted term. */
  #addMatches(block: Uint8Array, runs: Runs, records: Records, flags: number): void {
    const { words, length } = records;
    const lines: number[] = [];
    for (let at = 0, run = 0; at < length; at = nextRecord(words, at)) {
      const [start, end] = [words[at + LineRecord.Start], words[at + LineRecord.End]];
      if (kindOf(words, at) > LineKind.Context) continue;
      while (run < runs.length && runs[run + 1] <= start) run += 2;
      if (run === runs.length || runs[run] > start) continue;
      if (lines.at(-1) === start) lines[lines.length - 1] = end;
      else lines.push(start, end);
    }
    if (lines.length === 0) return;
    let patterns = 0;
    const ofTerms = this.wanted.map((term): TermRecords => {
      const empty = { words: new Int32Array(0), length: 0 };
      const firstPattern = (patterns += term.patterns.length) - term.patterns.length;
      return { ...this.#searchTerm(term, block, lines, flags, empty), firstPattern };
    });
    addMatches(records, lines, ofTerms);
  }
}

/** The share of lines that are likely to satisfy a formula, if its terms are independent. */
function shareOf(formula: Formula<Program>): number {
  if (formula.kind === "term") return shares.get(formula.term) ?? FIRST_SHARE;
  if (formula.kind === "not") return 1 - shareOf(formula.part);
  if (formula.kind === "all") return formula.parts.reduce((all, part) => all * shareOf(part), 1);
  return 1 - formula.parts.reduce((none, part) => none * (1 - shareOf(part)), 1);
}
