/** Builds new text from the matches of an iteration: `replace`, `replaceAll` and `split`. */

import { CaptureRecord, Goal, NONE, PatternWord } from "../abi/index.js";
import { encoder, type Source } from "../binding/encode.js";
import type { Program } from "../binding/program.js";
import { NO_RESULTS } from "../binding/results.js";
import type { Iteration } from "../core/iteration.js";
import { isUint8Array } from "../core/bytes.js";
import { capturesAt, type Captures } from "./captures.js";
import { wrongType } from "../core/check.js";
import { BytesOutput, StringOutput, type Output } from "./output.js";
import { DEFAULT_RESULT_LIMITS, tooManyResults } from "../core/result-limit.js";
import { captureWords, findGroup, slice, SPAN_WORDS } from "../core/records.js";
import { fill } from "./expand.js";
import { inCaseOf } from "./letter-case.js";
import { templateFor, type Template } from "./template.js";

const BATCH = 4096;
const PIECES_IN_BATCH = 1 << 20;

/** Adds the replacement of the match whose record of captures begins at `at`. */
export type Replacer = (words: Int32Array, at: number) => void;

export function replace(
  iteration: Iteration<Program>,
  replacement: unknown,
  limit: number,
  resultLimit: number | undefined,
  preservesCase = false,
): Source {
  const { source, program } = iteration;
  const output =
    typeof source === "string"
      ? new StringOutput(source, resultLimit)
      : new BytesOutput(source, resultLimit, iteration.timed?.bind(iteration));
  if (typeof replacement === "function") iteration.timeOnlySearches?.();
  const replacer = replacerFor(replacement, preservesCase, program, source, output, (words, at) =>
    capturesAt(program, source, words, at, 0),
  );
  const most = Math.min(limit, resultLimit ?? Infinity);
  const kept =
    typeof replacer === "function"
      ? replaceEach(iteration, most, output, replacer)
      : replaceWithConstant(iteration, most, output, replacer);
  if (most < limit && iteration.advance(Goal.Spans, 1).count > 0) throw tooManyResults(most);
  output.keep(kept, source.length);
  return output.finish();
}

/**
 * Checks a replacement for text of the same kind as `sample`. One that is the same for every match is
 * returned as it is.
 */
export function replacerFor(
  replacement: unknown,
  preservesCase: boolean,
  program: Pick<Program, "groups">,
  sample: Source,
  output: Output,
  readCaptures: (words: Int32Array, at: number) => Captures,
): Replacer | Source {
  const template =
    typeof replacement === "string" ? templateFor(replacement, program.groups) : undefined;
  if (!preservesCase && typeof replacement !== "function") {
    if (template === undefined) return checkPiece("replacement", replacement, sample);
    if (!template.forms.some(Boolean)) return copierFor(template, program, sample, output);
  }
  const compute = computerFor(replacement, program, sample, preservesCase);
  return (words, at) => output.add(compute(readCaptures(words, at)));
}

/** Checks a replacement, and returns what gives it for a match in text of the same kind as `sample`. */
export function computerFor(
  replacement: unknown,
  program: Pick<Program, "groups">,
  sample: Source,
  preservesCase: boolean,
): (captures: Captures) => Source {
  if (preservesCase) {
    const compute = computerFor(replacement, program, sample, false);
    return (captures) => inCaseOf(captures.value, compute(captures));
  }
  if (typeof replacement === "function") {
    const compute = replacement as (captures: Captures) => unknown;
    return (captures) => checkPiece("the replacement function's result", compute(captures), sample);
  }
  if (typeof replacement === "string") {
    const template = templateFor(replacement, program.groups);
    return (captures) => fill(template, captures);
  }
  const piece = checkPiece("replacement", replacement, sample);
  return () => piece;
}

/** The fast path for a template with no case forms: it copies the groups, and makes no `Captures`. */
function copierFor(
  { texts, groups }: Template,
  program: Pick<Program, "groups">,
  sample: Source,
  output: Output,
): Replacer | Source {
  const pieces = typeof sample === "string" ? texts : texts.map((text) => encoder.encode(text));
  if (groups.length === 0) return pieces[0];
  return (words, at) => {
    output.add(pieces[0]);
    for (let index = 0; index < groups.length; index++) {
      const slot = slotOf(groups[index], program, words, at);
      if (slot !== NONE) output.keep(words[slot], words[slot + 1]);
      output.add(pieces[index + 1]);
    }
  };
}

/** As `findGroup`, for a name too. */
function slotOf(
  group: number | string,
  program: Pick<Program, "groups">,
  words: Int32Array,
  at: number,
): number {
  if (typeof group === "number") return findGroup(words, at, group);
  const pattern = words[at + CaptureRecord.Pattern] & PatternWord.Index;
  for (const index of program.groups[pattern].indices.get(group) ?? []) {
    const slot = findGroup(words, at, index);
    if (slot !== NONE) return slot;
  }
  return NONE;
}

function checkPiece(name: string, piece: unknown, source: Source): Source {
  if (typeof piece === "string" || (typeof source !== "string" && isUint8Array(piece)))
    return piece;
  throw wrongType(
    name,
    typeof source === "string" ? "a string" : "a string or a Uint8Array",
    piece,
  );
}

/** Returns the end of the last match. */
function replaceWithConstant(
  iteration: Iteration<Program>,
  limit: number,
  output: Output,
  piece: Source,
): number {
  let kept = 0;
  while (limit > 0 && !iteration.isDone) {
    const { count, words, start, end } = iteration.advance(Goal.Spans, Math.min(limit, BATCH));
    for (let at = start; at < end; at += SPAN_WORDS) {
      output.keep(kept, words[at]);
      output.add(piece);
      kept = words[at + 1];
    }
    limit -= count;
  }
  return kept;
}

/** Returns the end of the last match. */
function replaceEach(
  iteration: Iteration<Program>,
  limit: number,
  output: Output,
  add: Replacer,
): number {
  const batch = Math.ceil(
    Math.max(BATCH, iteration.source.length / 16) / iteration.program.mostGroups,
  );
  let kept = 0;
  while (limit > 0 && !iteration.isDone) {
    const { count, words, start, end } = iteration.advance(Goal.Captures, Math.min(limit, batch));
    for (let at = start; at < end; at += captureWords(words, at)) {
      output.keep(kept, words[at + CaptureRecord.Start]);
      kept = words[at + CaptureRecord.End];
      add(words, at);
    }
    limit -= count;
  }
  return kept;
}

export function split(
  iteration: Iteration<Program>,
  limit: number,
  resultLimit: number | undefined,
): Source[] {
  if (limit === 0) return [];
  const { source } = iteration;
  const most =
    resultLimit ?? DEFAULT_RESULT_LIMITS[typeof source === "string" ? "strings" : "objects"];
  // Arrays are made at their size, since growing one costs the collector more than the search.
  const batches: Source[][] = [];
  let kept = 0;
  for (let left = limit - 1, total = 1, isLast = false; !isLast;) {
    const { count, words, start } =
      left > 0 ? iteration.advance(Goal.Spans, Math.min(left, PIECES_IN_BATCH)) : NO_RESULTS;
    if ((total += count) > most) throw tooManyResults(most);
    left -= count;
    isLast = count === 0 || iteration.isDone;
    const pieces = new Array<Source>(count + Number(isLast));
    for (let index = 0; index < count; index++) {
      pieces[index] = slice(source, kept, words[start + SPAN_WORDS * index]);
      kept = words[start + SPAN_WORDS * index + 1];
    }
    if (isLast) pieces[count] = slice(source, kept, source.length);
    batches.push(pieces);
  }
  return batches.length === 1 ? batches[0] : batches[0].concat(...batches.slice(1));
}
