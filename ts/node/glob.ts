/**
 * Translates a glob in ripgrep's dialect to a pattern over the bytes of a path.
 *
 * `?` and `*` stay within one name, `**` crosses folders where it is a whole name, and braces
 * nest. `src/*.{js,ts}` becomes `src/[^/]*\.(?:js|ts)`.
 */

import { toOsBytes } from "./os-text.js";

/** These keep every glob within the engine's limits, so that compiling can wait for its first use. */
const MAX_NESTING = 100;
const MAX_CHARS = 1 << 15;

const ANY_NAME = "[^/]*";
const ANY_FOLDERS = "(?:/?|.*/)";

export class GlobError extends SyntaxError {
  constructor(glob: string, cause: string) {
    super(`error parsing glob '${glob}': ${cause}`);
  }
}

/** Plain text, or a piece of a pattern. */
type Piece = { readonly text: string } | string;

export interface Glob {
  /** For the options `bytes` and `dotAll`, without `unicode`. It has no anchors. */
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
  readonly caseInsensitive?: boolean;
  /** A `[` that nothing closes is then a character. */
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
  const pattern = caseInsensitive ? `(?i:${patternOf(pieces)})` : patternOf(pieces);
  // A stray byte may be part of a whole character in the name.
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

/** A pattern for just these bytes. */
function escapeBytes(text: string): string {
  let pattern = "";
  for (const char of text) {
    if (isPlain(char)) pattern += char;
    else if (char < "\x80") pattern += escapeByte(char.charCodeAt(0));
    else pattern += Array.from(toOsBytes(char), escapeByte).join("");
  }
  return pattern;
}

function escapeByte(byte: number): string {
  return `\\x${byte.toString(16).padStart(2, "0")}`;
}

function isPlain(char: string): boolean {
  return (
    (char >= "a" && char <= "z") || (char >= "A" && char <= "Z") || (char >= "/" && char <= "9")
  );
}

function patternOf(pieces: readonly Piece[]): string {
  return pieces
    .map((piece) => (typeof piece === "string" ? piece : escapeBytes(piece.text)))
    .join("");
}

class GlobParser {
  /** Other than in a leading `**`. */
  mayMatchSlash = false;
  readonly #chars: string[];
  readonly #options: GlobOptions;
  readonly #glob: string;
  #at = 0;
  #hasUnclosedClass = false;

  constructor(glob: string, options: GlobOptions) {
    this.#glob = glob;
    this.#chars = Array.from(glob);
    this.#options = options;
  }

  parse(): Piece[] {
    if (this.#chars.length > MAX_CHARS) throw this.#error(`longer than ${MAX_CHARS} characters`);
    return this.#sequence(0);
  }

  /** Up to the end of the glob, or within braces of the alternative. */
  #sequence(depth: number): Piece[] {
    const pieces: Piece[] = [];
    while (!this.#isAtEnd(depth)) {
      const char = this.#chars[this.#at++];
      if (char === "?") pieces.push("[^/]");
      else if (char === "*") this.#stars(pieces, depth);
      else if (char === "{") pieces.push(this.#alternatives(depth + 1));
      else if (char === "}") {
        throw this.#error("unopened alternate group; missing '{' (maybe escape '}' with '[}]'?)");
      } else {
        const set = char === "[" ? this.#class() : undefined;
        if (set !== undefined) pieces.push(set);
        else this.#addText(pieces, char === "\\" ? this.#escaped() : char);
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

  #escaped(): string {
    if (this.#at === this.#chars.length) throw this.#error("dangling '\\'");
    return this.#chars[this.#at++];
  }

  /** After the first star. */
  #stars(pieces: Piece[], depth: number): void {
    const isDouble = this.#take("*");
    const beginsName = pieces.length === 0 || this.#chars[this.#at - 3] === "/";
    const isLast = this.#isAtEnd(pieces.length === 0 ? 0 : depth);
    if (!isDouble || !beginsName || !(isLast || this.#take("/"))) {
      pieces.push(ANY_NAME);
    } else if (pieces.length === 0) {
      if (depth > 0) this.mayMatchSlash = true;
      pieces.push(ANY_FOLDERS);
    } else if (pieces.at(-1) !== ANY_FOLDERS) {
      pieces.push(isLast ? ".*" : "(?:.*/)?");
    }
  }

  /** After the brace. An empty alternative counts for nothing. */
  #alternatives(depth: number): string {
    if (depth > MAX_NESTING) throw this.#error(`braces nest more than ${MAX_NESTING} deep`);
    const patterns: string[] = [];
    do {
      const pattern = patternOf(this.#sequence(depth));
      if (pattern !== "") patterns.push(pattern);
    } while (this.#take(","));
    if (!this.#take("}")) {
      throw this.#error("unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)");
    }
    return patterns.length === 0 ? "" : `(?:${patterns.join("|")})`;
  }

  /** After the bracket. Returns nothing if that is just a character. */
  #class(): string | undefined {
    if (this.#hasUnclosedClass) return undefined;
    const start = this.#at;
    const isNegated = this.#take("!") || this.#take("^");
    const ranges: [first: string, last: string][] = [];
    while (ranges.length === 0 || !this.#take("]")) {
      if (this.#at === this.#chars.length) {
        if (!this.#options.isLenient) throw this.#error("unclosed character class; missing ']'");
        this.#hasUnclosedClass = true;
        this.#at = start;
        return undefined;
      }
      const char = this.#chars[this.#at++];
      const open = ranges.at(-1);
      if (char === "-" && open && (this.#chars.at(this.#at) ?? "]") !== "]") {
        open[1] = this.#chars[this.#at++];
        if (Buffer.compare(toOsBytes(open[0]), toOsBytes(open[1])) > 0) {
          throw this.#error(`invalid range; '${open[0]}' > '${open[1]}'`);
        }
      } else {
        ranges.push([char, char]);
      }
    }
    if (ranges.some(([first, last]) => first <= "/" && "/" <= last) !== isNegated) {
      this.mayMatchSlash = true;
    }
    return `[${isNegated ? "^" : ""}${ranges.map(rangeOfBytes).join("")}]`;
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

/** As in git, a class matches one byte, so a character beyond ASCII stands for each of its own. */
function rangeOfBytes([first, last]: readonly [string, string]): string {
  const isRange = first !== last && (toOsBytes(first).at(-1) ?? 0) <= toOsBytes(last)[0];
  return `${escapeBytes(first)}${isRange ? "-" : ""}${escapeBytes(last)}`;
}
