/**
 * Translates a glob to a pattern in POSIX's extended syntax, whose brackets have the classes of the
 * locale. In git's dialect, `src/*.{js,ts}` becomes `src/[^/]*\.(js|ts)`.
 *
 * | Dialect   | `*` and `?`                            | Braces       | In brackets             |
 * | --------- | -------------------------------------- | ------------ | ----------------------- |
 * | `git`     | Stay within one name, but `**` does not | Alternatives | `\` is a character      |
 * | `fnmatch` | Match a slash too                      | Characters   | Escapes and `[:alpha:]` |
 *
 * The first is git's as ripgrep reads it. The second is that of grep's `--include`, and has no
 * errors: a malformed part matches nothing.
 */

import { escape } from "../regex/escape.js";
import type { Options } from "../core/types.js";
import { fromOsBytes, toOsBytes } from "./os-text.js";

/** How to compile the patterns. Those of `byCharacter` globs need `unicode` in place of `bytes`. */
export const GLOB_OPTIONS = {
  syntax: "posix-extended",
  longest: false,
  dotAll: true,
  bytes: true,
  unicode: false,
} as const satisfies Options;

/** These keep git's globs within the engine's limits, so that compiling can wait for the first use. */
const MAX_NESTING = 100;
const MAX_CHARS = 1 << 15;

const ANY_NAME = "[^/]*";
const ANY_FOLDERS = "(/?|.*/)";
const NOTHING = "$.";
const CLASSES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split(
  " ",
);
const LETTERS = Array.from("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");

export class GlobError extends SyntaxError {
  constructor(glob: string, cause: string) {
    super(`error parsing glob '${glob}': ${cause}`);
  }
}

/** Literal text, or a piece of a pattern. */
type Piece = { readonly text: string } | string;
type Range = [first: string, last: string];

export interface Glob {
  /** For `GLOB_OPTIONS`. It has no anchors. */
  readonly pattern: string;
  /** It matches the last name of a path, in whichever folder. Otherwise it matches the path. */
  readonly isForName: boolean;
  readonly isCaseless: boolean;
  /** Text that every match begins with, holds, and ends with, in some case. Any may be empty. */
  readonly start: string;
  readonly middles: readonly string[];
  readonly end: string;
  /** It is just its `end`, or just a `*` and its `end`, or else something that needs the engine. */
  readonly shape: "text" | "suffix" | "other";
}

export interface GlobOptions {
  /** By default `git`. */
  readonly dialect?: "git" | "fnmatch";
  /** `?` and brackets match a character, and not a byte. */
  readonly byCharacter?: boolean;
  /** For ASCII letters only. */
  readonly caseInsensitive?: boolean;
  /** A `[` that nothing closes is then a character, as it always is in `fnmatch`. */
  readonly isLenient?: boolean;
  /** What an error calls the glob. */
  readonly written?: string;
}

export function parseGlob(glob: string, options: GlobOptions = {}): Glob {
  const parser = new GlobParser(glob, options);
  const pieces = parser.parse();
  const isForName = pieces[0] === ANY_FOLDERS && !parser.mayMatchSlash;
  if (isForName) pieces.splice(0, 1, ...(pieces.length === 1 ? [ANY_NAME] : []));
  const { caseInsensitive = false } = options;
  const pattern = patternOf(pieces, options);
  // A byte that is not UTF-8 may be part of a whole character in the name.
  const texts = pieces.map((piece) =>
    typeof piece === "string" || !piece.text.isWellFormed() ? "" : piece.text,
  );
  const [start = "", end = ""] = [texts.at(0), texts.at(-1)];
  const middles = texts.slice(1, -1).filter((text) => text !== "");
  const isSuffix = isForName && pieces.length === 2 && pieces[0] === ANY_NAME;
  const isExact = end !== "" && !caseInsensitive;
  const shape = isExact && pieces.length === 1 ? "text" : isExact && isSuffix ? "suffix" : "other";
  return { pattern, isForName, isCaseless: caseInsensitive, start, middles, end, shape };
}

class GlobParser {
  /** Other than in a leading `**`. */
  mayMatchSlash = false;
  readonly #chars: string[];
  readonly #options: GlobOptions;
  readonly #glob: string;
  readonly #isGit: boolean;
  #at = 0;
  #hasUnclosedClass = false;

  constructor(glob: string, options: GlobOptions) {
    this.#glob = glob;
    this.#isGit = options.dialect !== "fnmatch";
    // ripgrep reads a range by characters even though it matches bytes.
    this.#chars = this.#isGit ? Array.from(glob) : unitsOf(glob, options);
    this.#options = options;
  }

  parse(): Piece[] {
    if (this.#isGit && this.#chars.length > MAX_CHARS) {
      throw this.#error(`longer than ${MAX_CHARS} characters`);
    }
    return this.#sequence(0);
  }

  /** Up to the end of the glob, or within braces of the alternative. */
  #sequence(depth: number): Piece[] {
    const pieces: Piece[] = [];
    while (!this.#isAtEnd(depth)) {
      const char = this.#chars[this.#at++];
      if (char === "?") pieces.push(this.#isGit ? "[^/]" : ".");
      else if (char === "*") this.#stars(pieces, depth);
      else if (char === "\\") this.#escaped(pieces);
      else if (char === "{" && this.#isGit) pieces.push(this.#alternatives(depth + 1));
      else if (char === "}" && this.#isGit) {
        throw this.#error("unopened alternate group; missing '{' (maybe escape '}' with '[}]'?)");
      } else {
        const set = char === "[" ? this.#class() : undefined;
        if (set !== undefined) pieces.push(set);
        else this.#addText(pieces, char);
      }
    }
    return pieces;
  }

  #isAtEnd(depth: number): boolean {
    const next = this.#chars.at(this.#at);
    return next === undefined || (depth > 0 && (next === "," || next === "}"));
  }

  #addText(pieces: Piece[], char: string): void {
    if (char === "/") this.mayMatchSlash = true;
    const last = pieces.at(-1);
    if (typeof last === "object") pieces[pieces.length - 1] = { text: last.text + char };
    else pieces.push({ text: char });
  }

  /** After the backslash. To grep, a last one stands for itself only in a glob with no wildcard. */
  #escaped(pieces: Piece[]): void {
    if (this.#at < this.#chars.length) this.#addText(pieces, this.#chars[this.#at++]);
    else if (this.#isGit) throw this.#error("dangling '\\'");
    else if (this.#hasUnclosedClass || pieces.some((piece) => typeof piece === "string")) {
      pieces.push(NOTHING);
    } else this.#addText(pieces, "\\");
  }

  /** After the first star. */
  #stars(pieces: Piece[], depth: number): void {
    if (!this.#isGit) {
      pieces.push(".*");
      return;
    }
    const isDouble = this.#take("*");
    const beginsName = pieces.length === 0 || this.#chars[this.#at - 3] === "/";
    const isLast = this.#isAtEnd(pieces.length === 0 ? 0 : depth);
    if (!isDouble || !beginsName || !(isLast || this.#take("/"))) {
      pieces.push(ANY_NAME);
    } else if (pieces.length === 0) {
      if (depth > 0) this.mayMatchSlash = true;
      pieces.push(ANY_FOLDERS);
    } else if (pieces.at(-1) !== ANY_FOLDERS) {
      pieces.push(isLast ? ".*" : "(.*/)?");
    }
  }

  /** After the brace. An empty alternative counts for nothing. */
  #alternatives(depth: number): string {
    if (depth > MAX_NESTING) throw this.#error(`braces nest more than ${MAX_NESTING} deep`);
    const patterns: string[] = [];
    do {
      const pattern = patternOf(this.#sequence(depth), this.#options);
      if (pattern !== "") patterns.push(pattern);
    } while (this.#take(","));
    if (!this.#take("}")) {
      throw this.#error("unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)");
    }
    return patterns.length === 0 ? "" : `(${patterns.join("|")})`;
  }

  /** After the bracket. Returns nothing if that is just a character. */
  #class(): string | undefined {
    if (this.#hasUnclosedClass && this.#isGit) return undefined;
    const start = this.#at;
    const isNegated = this.#take("!") || this.#take("^");
    const ranges: Range[] = [];
    const names: string[] = [];
    do {
      if (this.#at >= this.#chars.length) {
        if (this.#isGit && !this.#options.isLenient) {
          throw this.#error("unclosed character class; missing ']'");
        }
        this.#hasUnclosedClass = true;
        this.#at = start;
        return undefined;
      }
      const name = this.#className();
      if (name === undefined) ranges.push(this.#range());
      else names.push(name);
    } while (!this.#take("]"));
    if (names.some((name) => !CLASSES.includes(name))) return NOTHING;
    if (ranges.some(([first, last]) => first <= "/" && "/" <= last) !== isNegated) {
      this.mayMatchSlash = true;
    }
    const members = [
      ...ranges.map((range) => membersOf(range, this.#options)),
      ...names.map((name) => `[:${name}:]`),
    ].join("");
    if (members === "") return isNegated ? "." : NOTHING;
    return `[${isNegated ? "^" : ""}${members}]`;
  }

  /** Reads a class such as `[:alpha:]`, if one comes next. */
  #className(): string | undefined {
    const [chars, start] = [this.#chars, this.#at];
    if (this.#isGit || chars[start] !== "[" || chars[start + 1] !== ":") return undefined;
    for (let end = start + 2; end < chars.length; end++) {
      if (chars[end] !== ":" || chars[end + 1] !== "]") continue;
      this.#at = end + 2;
      return chars.slice(start + 2, end).join("");
    }
    return undefined;
  }

  /** A single member is a range too. To ripgrep `a-b-c` is `a-c`, and to grep `a-b`, `-` and `c`. */
  #range(): Range {
    const first = this.#member();
    let last = first;
    while (this.#chars[this.#at] === "-" && (this.#chars.at(this.#at + 1) ?? "]") !== "]") {
      this.#at++;
      last = this.#member();
      if (!this.#isGit) break;
      if (!isAscending(first, last)) throw this.#error(`invalid range; '${first}' > '${last}'`);
    }
    return [first, last];
  }

  #member(): string {
    if (!this.#isGit) this.#take("\\");
    return this.#chars.at(this.#at++) ?? "";
  }

  #take(char: string): boolean {
    if (this.#chars[this.#at] !== char) return false;
    this.#at++;
    return true;
  }

  #error(cause: string): GlobError {
    return new GlobError(this.#options.written ?? this.#glob, cause);
  }
}

function patternOf(pieces: readonly Piece[], { caseInsensitive }: GlobOptions): string {
  const literal = (text: string): string => escape(text, { syntax: "posix-extended" });
  const caseless = (char: string): string =>
    LETTERS.includes(char) ? `[${char}${swapCase(char)}]` : literal(char);
  const textOf = (text: string): string =>
    caseInsensitive ? Array.from(text, caseless).join("") : literal(text);
  return pieces.map((piece) => (typeof piece === "string" ? piece : textOf(piece.text))).join("");
}

/** A range, as POSIX's brackets spell it. Where they match a byte, `é` stands for each of its own. */
function membersOf([first, last]: Range, options: GlobOptions): string {
  // The brackets have no escapes, but `[.x.]` is always just x.
  const spell = (unit: string): string => ("[]^:-".includes(unit) ? `[.${unit}.]` : unit);
  const members = unitsOf(first, options).map(spell);
  if (first !== last) {
    const [low, [high, ...rest]] = [unitsOf(first, options).at(-1) ?? "", unitsOf(last, options)];
    members.pop();
    if (isAscending(low, high)) members.push(`${spell(low)}-${spell(high)}`);
    members.push(...rest);
  }
  if (options.caseInsensitive) {
    members.push(...LETTERS.filter((letter) => first <= letter && letter <= last).map(swapCase));
  }
  return members.join("");
}

/** The characters of a text or, where the glob matches bytes, those. */
function unitsOf(text: string, { byCharacter }: GlobOptions): string[] {
  if (byCharacter) return Array.from(text);
  return Array.from(toOsBytes(text), (byte) => fromOsBytes(Uint8Array.of(byte)));
}

function isAscending(first: string, last: string): boolean {
  return Buffer.compare(toOsBytes(first), toOsBytes(last)) <= 0;
}

function swapCase(letter: string): string {
  return letter < "a" ? letter.toLowerCase() : letter.toUpperCase();
}
