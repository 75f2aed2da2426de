/** Builds new text from the matches of a cursor: `replace`, `replaceAll` and `split`. */

import { encoder, type Source } from "../binding/encode.js";
import { NONE } from "../binding/instance.js";
import type { Program } from "../binding/program.js";
import { CAPTURES, copyResults, lastResults, SPANS, type Cursor } from "../binding/search.js";
import { isUint8Array } from "./bytes.js";
import { Captures } from "./captures.js";
import { wrongType } from "./check.js";
import { BytesOutput, StringOutput, type Output } from "./output.js";
import { DEFAULT_RESULT_LIMITS, tooManyResults } from "./result-limit.js";
import { capturesWords, FIRST_SLOT, slice, SLOT_COUNT, SLOTS } from "./results.js";
import { parseTemplate, type Template } from "./template.js";

const BATCH = 4096;
const PIECES_IN_BATCH = 1 << 20;

/** Adds the replacement of the match whose record of captures begins at `at`. */
type Replacer = (words: Int32Array, at: number) => void;

export function replace(
  cursor: Cursor,
  replacement: unknown,
  limit: number,
  resultLimit: number | undefined,
): Source {
  const { source } = cursor;
  const output =
    typeof source === "string"
      ? new StringOutput(source, resultLimit)
      : new BytesOutput(source, resultLimit);
  const replacer = replacerFor(replacement, cursor, output);
  const most = Math.min(limit, resultLimit ?? Infinity);
  const kept =
    typeof replacer === "function"
      ? replaceEach(cursor, most, output, replacer)
      : replaceWithConstant(cursor, most, output, replacer);
  if (most < limit && cursor.advance(SPANS, 1) > 0) throw tooManyResults(most);
  output.keep(kept, source.length);
  return output.finish();
}

/** A replacement that is the same for every match is returned as it is. */
function replacerFor(replacement: unknown, cursor: Cursor, output: Output): Replacer | Source {
  const { source, program } = cursor;
  if (typeof replacement === "function") {
    const compute = replacement as (captures: Captures) => unknown;
    return (words, at) => {
      const piece = compute(new Captures(program, source, words, at, cursor.base));
      output.add(checkPiece("the replacement function's result", piece, source));
    };
  }
  if (typeof replacement !== "string") return checkPiece("replacement", replacement, source);
  const { texts, groups } = templateFor(replacement, program);
  const pieces = typeof source === "string" ? texts : texts.map((text) => encoder.encode(text));
  if (groups.length === 0) return pieces[0];
  return (words, at) => {
    output.add(pieces[0]);
    for (let index = 0; index < groups.length; index++) {
      const slot = slotOf(groups[index], program, words, at);
      if (slot !== NONE) output.keep(cursor.base + words[slot], cursor.base + words[slot + 1]);
      output.add(pieces[index + 1]);
    }
  };
}

/** Where in `words` the span of a group is, or `NONE` if it took no part. */
function slotOf(group: number | string, program: Program, words: Int32Array, at: number): number {
  if (typeof group === "string") {
    for (const index of program.groups[words[at + 2]].indices.get(group) ?? []) {
      const slot = slotOf(index, program, words, at);
      if (slot !== NONE) return slot;
    }
    return NONE;
  }
  if (group === 0) return at;
  const slot = 2 * (group - 1) - words[at + FIRST_SLOT];
  const isSet = slot >= 0 && slot < words[at + SLOT_COUNT] && words[at + SLOTS + slot] !== NONE;
  return isSet ? at + SLOTS + slot : NONE;
}

/** The last template of each program, since a loop tends to use the same one. */
const templates = new WeakMap<object, { readonly text: string; readonly template: Template }>();

function templateFor(text: string, program: Program): Template {
  const last = templates.get(program);
  if (last?.text === text) return last.template;
  const template = parseTemplate(text, program.groups);
  templates.set(program, { text, template });
  return template;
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
function replaceWithConstant(cursor: Cursor, limit: number, output: Output, piece: Source): number {
  let kept = 0;
  for (
    let count;
    limit > 0 && (count = cursor.advance(SPANS, Math.min(limit, BATCH))) > 0;
    limit -= count
  ) {
    const { words, results } = lastResults();
    for (let at = results; at < results + 2 * count; at += 2) {
      output.keep(kept, cursor.base + words[at]);
      output.add(piece);
      kept = cursor.base + words[at + 1];
    }
  }
  return kept;
}

/** Returns the end of the last match. `add` may run other searches, so the results are copied. */
function replaceEach(cursor: Cursor, limit: number, output: Output, add: Replacer): number {
  const batch = Math.ceil(Math.max(BATCH, cursor.source.length / 16) / cursor.program.mostGroups);
  let kept = 0;
  for (
    let count;
    limit > 0 && (count = cursor.advance(CAPTURES, Math.min(limit, batch))) > 0;
    limit -= count
  ) {
    const words = copyResults();
    for (let at = 0; at < words.length; at += capturesWords(words, at)) {
      output.keep(kept, cursor.base + words[at]);
      kept = cursor.base + words[at + 1];
      add(words, at);
    }
  }
  return kept;
}

export function split(cursor: Cursor, limit: number, resultLimit: number | undefined): Source[] {
  if (limit === 0) return [];
  const { source } = cursor;
  const most =
    resultLimit ?? DEFAULT_RESULT_LIMITS[typeof source === "string" ? "strings" : "objects"];
  // Arrays are made at their size, since growing one costs the collector more than the search.
  const batches: Source[][] = [];
  let kept = 0;
  for (let left = limit - 1, total = 1, isLast = false; !isLast;) {
    const count = left > 0 ? cursor.advance(SPANS, Math.min(left, PIECES_IN_BATCH)) : 0;
    if ((total += count) > most) throw tooManyResults(most);
    left -= count;
    isLast = count === 0 || cursor.isDone;
    const pieces = new Array<Source>(count + Number(isLast));
    const { words, results } = lastResults();
    for (let index = 0; index < count; index++) {
      pieces[index] = slice(source, kept, cursor.base + words[results + 2 * index]);
      kept = cursor.base + words[results + 2 * index + 1];
    }
    if (isLast) pieces[count] = slice(source, kept, source.length);
    batches.push(pieces);
  }
  return batches.length === 1 ? batches[0] : batches[0].concat(...batches.slice(1));
}
