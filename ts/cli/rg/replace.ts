/** `-r`: rewrites a line for printing, with its matches replaced. */

import { Goal, NONE } from "../../abi/index.js";
import type { Program } from "../../binding/program.js";
import { NO_RESULTS } from "../../binding/results.js";
import { iterationOver } from "../../core/engine-feeds.js";
import { wholeOf, type Iteration } from "../../core/iteration.js";
import { toOsBytes } from "../../node/os-text.js";
import { captureWords, findGroup } from "../../core/records.js";
import { consistsOf, DIGITS, LETTERS } from "../characters.js";
import { Line, type LineEnd } from "./line.js";

/** Text, or the number of a group. */
type Part = Uint8Array | number;

const NAME_CHARACTERS = `${LETTERS}${DIGITS}_`;
const MATCHES_AT_ONCE = 256;

export class Replacer {
  readonly #program: Program;
  readonly #parts: Part[];
  readonly #needsGroups: boolean;
  readonly #lineEnd: LineEnd;
  readonly #spansLines: boolean;
  readonly #result = new Line();
  /** The search for groups, what to add to its offsets, and its records that are still unread. */
  #iteration: Iteration | undefined;
  #origin = 0;
  #results = NO_RESULTS;
  #at = 0;

  /** `program` has one pattern at most. */
  constructor(template: string, program: Program, lineEnd: LineEnd, spansLines: boolean) {
    this.#program = program;
    this.#parts = readTemplate(template, program.groups.at(0)?.names ?? []);
    this.#needsGroups = this.#parts.some((part) => typeof part === "number" && part > 0);
    this.#lineEnd = lineEnd;
    this.#spansLines = spansLines;
  }

  /** Begins a file. */
  reset(): void {
    this.#iteration = undefined;
  }

  /** The spans of the result are the replacements. It is valid until the next call. */
  replace(line: Line): Line {
    if (line.spanCount === 0) return line;
    const { bytes, spans } = line;
    const result = this.#result;
    result.isMatch = line.isMatch;
    result.number = line.number;
    result.offset = line.offset;
    result.end = result.spanCount = 0;
    if (this.#needsGroups) this.#beginGroups(line);
    let copied = line.start;
    for (let at = 0; at < 2 * line.spanCount; at += 2) {
      this.#append(bytes, copied, spans[at]);
      const start = result.end;
      if (this.#needsGroups) this.#findGroups(spans[at]);
      for (const part of this.#parts) {
        if (typeof part !== "number") this.#append(part, 0, part.length);
        else if (part === 0) this.#append(bytes, spans[at], spans[at + 1]);
        else this.#appendGroup(bytes, part);
      }
      result.addSpan(start, result.end);
      copied = spans[at + 1];
    }
    this.#append(bytes, copied, line.end);
    return result;
  }

  /** With -U the bytes are the whole file, and one search goes through it in step with the lines. */
  #beginGroups({ bytes, start, end, isMatch }: Line): void {
    const isInFile = this.#spansLines && isMatch;
    if (isInFile && this.#iteration !== undefined) return;
    const textEnd = this.#spansLines ? end : this.#lineEnd.strip(bytes, start, end);
    const text = isInFile ? bytes : bytes.subarray(start, textEnd);
    this.#iteration = iterationOver(this.#program, text, wholeOf(text));
    this.#origin = isInFile ? 0 : start;
    this.#results = NO_RESULTS;
    this.#at = 0;
  }

  /** Moves on to the record of the match that starts at `start`. */
  #findGroups(start: number): void {
    for (; ; this.#at += captureWords(this.#results.words, this.#at)) {
      if (this.#at === this.#results.end) {
        this.#results = this.#iteration?.advance(Goal.Captures, MATCHES_AT_ONCE) ?? NO_RESULTS;
        if (this.#results.count === 0) throw new Error("a match has no groups");
        this.#at = this.#results.start;
      }
      if (this.#origin + this.#results.words[this.#at] >= start) return;
    }
  }

  #appendGroup(bytes: Uint8Array, group: number): void {
    const { words } = this.#results;
    const at = findGroup(words, this.#at, group);
    if (at !== NONE) this.#append(bytes, this.#origin + words[at], this.#origin + words[at + 1]);
  }

  #append(source: Uint8Array, start: number, end: number): void {
    const result = this.#result;
    if (result.end + end - start > result.bytes.length) {
      const larger = new Uint8Array(2 * (result.end + end - start));
      larger.set(result.bytes);
      result.bytes = larger;
    }
    const { bytes } = result;
    let at = result.end;
    while (start < end) bytes[at++] = source[start++];
    result.end = at;
  }
}

/** Unlike the library's, ripgrep's templates have no errors: an unknown group is empty. */
function readTemplate(template: string, names: readonly (string | undefined)[]): Part[] {
  const parts: Part[] = [];
  let text = "";
  for (let at = 0; at < template.length;) {
    const reference = template[at] === "$" ? referenceAt(template, at + 1) : undefined;
    if (reference === undefined) {
      text += template[at];
      at += template.startsWith("$$", at) ? 2 : 1;
      continue;
    }
    const { name } = reference;
    const group = consistsOf(name, DIGITS) ? Number(name) : names.indexOf(name);
    if (group >= 0 && group < names.length) {
      parts.push(toOsBytes(text), group);
      text = "";
    }
    at = reference.end;
  }
  return [...parts, toOsBytes(text)].filter((part) => typeof part === "number" || part.length > 0);
}

/** Reads `name` or `{name}`. */
function referenceAt(template: string, at: number): { name: string; end: number } | undefined {
  const isBraced = template[at] === "{";
  const start = isBraced ? at + 1 : at;
  let end = start;
  while (end < template.length && NAME_CHARACTERS.includes(template[end])) end++;
  if (end === start || (isBraced && template[end] !== "}")) return undefined;
  return { name: template.slice(start, end), end: isBraced ? end + 1 : end };
}
