/** Finds the lines of a block that match, where each line is the whole haystack. */

import { Regex, RegexSet } from "../entries/node.js";
import type { Request } from "./arguments.js";
import { LINE_FEED } from "./io.js";

/** The spans of a block with a huge line could take many times its own size. */
const MAX_BLOCK_BYTES = 1 << 20;
/** With more matches than this in a block, as for `.`, asking once for each line is quicker. */
const DENSE_MATCHES = 16 << 10;
const BLOCKS_AFTER_DENSE = 16;

export class LineMatcher {
  readonly #set: RegexSet;
  /** A match in a line on its own is also a match in its block. */
  readonly #searchesBlocks: boolean;
  #blocksByLine = 0;

  constructor({ patterns, switches }: Request) {
    const literal = switches.has("fixed-strings");
    this.#set = new RegexSet(patterns, {
      literal,
      caseInsensitive: switches.has("ignore-case"),
      wholeWord: switches.has("word-regexp"),
      multiLine: true,
      bytes: true,
    });
    for (const pattern of patterns) checkCanMatch(pattern, literal);
    this.#searchesBlocks = literal || !patterns.some(mayTellLineFromText);
  }

  /** The start and end of each matching line in turn, without its line feed. */
  find(block: Buffer): number[] {
    const lines: number[] = [];
    if (!this.#searchesBlocks || block.length > MAX_BLOCK_BYTES || this.#blocksByLine-- > 0) {
      this.#tryEach(block, 0, block.length, lines);
      return lines;
    }
    const candidates = this.#set.spans(block);
    const isDense = candidates.length / 2 > DENSE_MATCHES;
    this.#blocksByLine = isDense ? BLOCKS_AFTER_DENSE : 0;
    let unseen = 0;
    for (let index = 0; index < candidates.length; index += 2) {
      const [from, to] = [candidates[index], candidates[index + 1]];
      if (to < unseen) continue;
      const start = from <= unseen ? unseen : block.lastIndexOf(LINE_FEED, from - 1) + 1;
      const end = endOfLine(block, start);
      if (start <= from && to <= end) {
        lines.push(start, end);
        unseen = end + 1;
      } else {
        // A match across lines proves nothing, and may hide matches in the lines that it touches.
        unseen = this.#tryEach(block, start, to, lines);
      }
    }
    return lines;
  }

  /** Tries each line from `start` to the one that holds `last`. Returns the start of the next. */
  #tryEach(block: Buffer, start: number, last: number, lines: number[]): number {
    while (start <= last) {
      const end = endOfLine(block, start);
      if (this.#set.isMatch(block.subarray(start, end))) lines.push(start, end);
      start = end + 1;
    }
    return start;
  }
}

export function endOfLine(block: Buffer, at: number): number {
  const feed = block.indexOf(LINE_FEED, at);
  return feed < 0 ? block.length : feed;
}

/** `\A`, `\z`, and the flags `-m` and `R`. A false alarm costs only speed. */
function mayTellLineFromText(pattern: string): boolean {
  return new Regex(String.raw`\\[Az]|\?[a-zA-Z]*(?:R|-[a-zA-Z]*m)`).isMatch(pattern);
}

/** Like ripgrep, refuses a pattern that spells out a character that no line of text holds. */
function checkCanMatch(pattern: string, literal: boolean): void {
  const spelt = literal ? Array.from(pattern) : charactersOutsideClasses(pattern);
  if (spelt.includes("\n")) {
    throw new Error(
      'the literal "\\n" is not allowed in a regex: each line is searched on its own',
    );
  }
  if (spelt.includes("\0")) {
    throw new Error('the pattern contains "\\0", but a file that holds one is taken for binary');
  }
}

/** With `\n` and hexadecimal escapes decoded. A class of one member counts as that member. */
function charactersOutsideClasses(pattern: string): string[] {
  const token = new Regex(String.raw`(?s)\\(?:[xuU]\{(\w+)\}|x(..)|u(.{4})|U(.{8})|.)|\[\^?\]?|.`);
  const mayIgnoreLineFeeds = new Regex(String.raw`\?[a-zA-Z]*x`).isMatch(pattern);
  const tokens = Array.from(token.capturesAll(pattern), (found) => {
    const digits = found.get(1) ?? found.get(2) ?? found.get(3) ?? found.get(4);
    if (digits !== undefined) return { 0: "\0", 10: "\n" }[parseInt(digits, 16)] ?? found.value;
    if (found.value === "\n" && mayIgnoreLineFeeds) return " ";
    return found.value === "\\n" ? "\n" : found.value;
  });
  let depth = 0;
  return tokens.filter((text, index) => {
    if (text.startsWith("[")) depth++;
    else if (text === "]" && depth > 0) depth--;
    return depth === 0 || (depth === 1 && tokens[index - 1] === "[" && tokens[index + 1] === "]");
  });
}
