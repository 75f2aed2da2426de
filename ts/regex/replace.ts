/** Builds new text from the matches of a cursor: `replace`, `replaceAll` and `split`. */

import { encoder, type Source } from "../binding/encode.js";
import { CAPTURES, copyResults, lastResults, SPANS, type Cursor } from "../binding/search.js";
import { isUint8Array } from "./bytes.js";
import { wrongType } from "./check.js";
import { BytesOutput, StringOutput, type Output } from "./output.js";
import { Captures, capturesWords, slice } from "./results.js";
import { parseTemplate, type Template } from "./template.js";

const BATCH = 4096;
const PIECES_IN_BATCH = 1 << 20;

export function replace(cursor: Cursor, replacement: unknown, limit: number): Source {
  const { source } = cursor;
  const output = typeof source === "string" ? new StringOutput(source) : new BytesOutput(source);
  const native = (text: string): Source =>
    typeof source === "string" ? text : encoder.encode(text);
  let kept: number;
  if (typeof replacement === "function") {
    const compute = replacement as (captures: Captures) => unknown;
    kept = replaceEach(cursor, limit, output, (captures) => {
      output.add(checkPiece("the replacement function's result", compute(captures), source));
    });
  } else if (typeof replacement === "string") {
    const { texts, groups } = templateFor(replacement, cursor);
    const pieces = texts.map(native);
    kept =
      groups.length === 0
        ? replaceWithConstant(cursor, limit, output, pieces[0])
        : replaceEach(cursor, limit, output, (captures) => {
            output.add(pieces[0]);
            for (let index = 0; index < groups.length; index++) {
              output.add(captures.get(groups[index]) ?? "");
              output.add(pieces[index + 1]);
            }
          });
  } else {
    kept = replaceWithConstant(
      cursor,
      limit,
      output,
      checkPiece("replacement", replacement, source),
    );
  }
  output.keep(kept, source.length);
  return output.finish();
}

/** The last template of each program, since a loop tends to use the same one. */
const templates = new WeakMap<object, { readonly text: string; readonly template: Template }>();

function templateFor(text: string, { program }: Cursor): Template {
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
function replaceEach(
  cursor: Cursor,
  limit: number,
  output: Output,
  add: (captures: Captures) => void,
): number {
  const batch = Math.ceil(Math.max(BATCH, cursor.source.length / 16) / cursor.program.mostGroups);
  let kept = 0;
  for (
    let count;
    limit > 0 && (count = cursor.advance(CAPTURES, Math.min(limit, batch))) > 0;
    limit -= count
  ) {
    const words = copyResults();
    for (let at = 0; at < words.length; at += capturesWords(words, at)) {
      const captures = new Captures(cursor.program, cursor.source, words, at, cursor.base);
      output.keep(kept, captures.start);
      kept = captures.end;
      add(captures);
    }
  }
  return kept;
}

export function split(cursor: Cursor, limit: number): Source[] {
  if (limit === 0) return [];
  const { source } = cursor;
  // Arrays are made at their size, since growing one costs the collector more than the search.
  const batches: Source[][] = [];
  let kept = 0;
  for (let left = limit - 1, isLast = false; !isLast;) {
    const count = left > 0 ? cursor.advance(SPANS, Math.min(left, PIECES_IN_BATCH)) : 0;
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
