/**
 * Parses what a person types into a search box, such as `"rate limit" (retry OR /ba+ck/) -healthz`.
 *
 * Every prefix of a query is typed on the way to it, so nothing is an error here. What is unclosed
 * ends with the text, an operator that has no operand yet is left out, and the rest is plain text.
 */

import type { Formula } from "../lines/condition.js";

export type TypedTerm =
  /** The words of a phrase, or just one. */
  | { readonly words: readonly string[]; readonly allowsEdit: boolean }
  /** `start` is where the regex begins in the query. An unclosed one counts only if it is valid. */
  | { readonly regex: string; readonly start: number; readonly isClosed: boolean };

type Parsed = Formula<TypedTerm>;

/** Deeper brackets are plain text, so that no query can exhaust the stack. */
const MAX_DEPTH = 32;
/** With one of these, what follows an unclosed slash is as likely a regex as a path. */
const SIGNS_OF_REGEX = "\\[(|+*^${";
/** The keyboard of a phone turns quotes into curly ones. */
const QUOTES = '"“”„';

/** With `hasRegexes` off, slashes are plain text. */
export function parseTyped(text: string, hasRegexes: boolean): Parsed {
  return new Parser(text, hasRegexes).alternatives() ?? { kind: "all", parts: [] };
}

class Parser {
  readonly #text: string;
  readonly #hasRegexes: boolean;
  #at = 0;
  #depth = 0;

  constructor(text: string, hasRegexes: boolean) {
    this.#text = text;
    this.#hasRegexes = hasRegexes;
  }

  /** `a b OR c`, up to the end of its group. */
  alternatives(): Parsed | undefined {
    const branches: Parsed[][] = [[]];
    while (this.#skipSpace()) {
      if (this.#takeOr()) branches.push([]);
      else branches[branches.length - 1].push(...listOf(this.#negation()));
    }
    return joined(
      "any",
      branches.flatMap((parts) => listOf(joined("all", parts))),
    );
  }

  /** Alone it is a word, or the start of one. */
  #takeOr(): boolean {
    const text = this.#text;
    if (!text.startsWith("OR", this.#at) || text.trim() === "OR") return false;
    const isOperator = this.#endsTerm(this.#at + 2) || `(${QUOTES}`.includes(text[this.#at + 2]);
    if (isOperator) this.#at += 2;
    return isOperator;
  }

  /** `--force` and the dash in `a - b` are plain text. */
  #negation(): Parsed | undefined {
    const next = this.#text.charAt(this.#at + 1);
    if (this.#text[this.#at] !== "-" || next === "-" || isSpace(next)) return this.#operand();
    if (this.#endsTerm(++this.#at)) return undefined;
    const part = this.#operand();
    return part && { kind: "not", part };
  }

  #operand(): Parsed | undefined {
    const [first, second] = [this.#text[this.#at], this.#text.charAt(this.#at + 1)];
    if (first === "(" && second !== ")" && this.#depth < MAX_DEPTH) return this.#group();
    if (QUOTES.includes(first)) return this.#phrase();
    return first === "/" && this.#hasRegexes ? this.#regex() : this.#word();
  }

  #group(): Parsed | undefined {
    this.#at++;
    this.#depth++;
    const inside = this.alternatives();
    this.#depth--;
    this.#at++;
    return inside;
  }

  /** Between straight quotes, a curly one is text. */
  #phrase(): Parsed | undefined {
    const text = this.#text;
    const closers = text[this.#at] === '"' ? '"' : QUOTES;
    let end = this.#at + 1;
    while (end < text.length && !closers.includes(text[end])) end++;
    const spaced = Array.from(text.slice(this.#at + 1, end), (char) =>
      isSpace(char) ? " " : char,
    );
    const words = spaced.join("").split(" ").filter(Boolean);
    const allowsEdit = text[end + 1] === "~";
    this.#at = end + (allowsEdit ? 2 : 1);
    return words.length === 0 ? undefined : { kind: "term", term: { words, allowsEdit } };
  }

  /** A slash closes a regex only at the end of a term, so `/api/users` is plain text. */
  #regex(): Parsed {
    const [text, start] = [this.#text, this.#at + 1];
    const end = closingSlash(text, start, true) ?? closingSlash(text, start, false) ?? Infinity;
    if (end > start && end < text.length && this.#endsTerm(end + 1)) {
      this.#at = end + 1;
      return { kind: "term", term: { regex: text.slice(start, end), start, isClosed: true } };
    }
    const plain = this.#word();
    const regex = text.slice(start, this.#at);
    if (end < this.#at || !Array.from(regex).some((char) => SIGNS_OF_REGEX.includes(char)))
      return plain;
    return {
      kind: "any",
      parts: [plain, { kind: "term", term: { regex, start, isClosed: false } }],
    };
  }

  /** Its own brackets, as in `f(x)`, close no group. */
  #word(): Parsed {
    const [text, start] = [this.#text, this.#at];
    for (
      let open = 0;
      !this.#endsTerm(this.#at) || (open > 0 && text[this.#at] === ")");
      this.#at++
    ) {
      if (text[this.#at] === "(") open++;
      else if (text[this.#at] === ")") open--;
    }
    const word = text.slice(start, this.#at);
    const allowsEdit = word.length > 1 && word.endsWith("~");
    return { kind: "term", term: { words: [allowsEdit ? word.slice(0, -1) : word], allowsEdit } };
  }

  /** Returns whether the group goes on. */
  #skipSpace(): boolean {
    while (isSpace(this.#text.charAt(this.#at))) this.#at++;
    return !this.#endsTerm(this.#at);
  }

  #endsTerm(at: number): boolean {
    const char = this.#text.charAt(at);
    return char === "" || isSpace(char) || (char === ")" && this.#depth > 0);
  }
}

/** The next slash that is not escaped, nor with `skipsClasses` inside brackets. */
function closingSlash(text: string, at: number, skipsClasses: boolean): number | undefined {
  for (let isInClass = false; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "[") isInClass = skipsClasses;
    else if (text[at] === "]") isInClass = false;
    else if (text[at] === "/" && !isInClass) return at;
  }
  return undefined;
}

function joined(kind: "all" | "any", parts: readonly Parsed[]): Parsed | undefined {
  return parts.length > 1 ? { kind, parts } : parts.at(0);
}

function listOf(part: Parsed | undefined): Parsed[] {
  return part === undefined ? [] : [part];
}

function isSpace(char: string): boolean {
  return char !== "" && char.trim() === "";
}
