/** The errors that are linrex's own. Their fields are plain data. */

export type RegexErrorKind = "syntax" | "unsupported" | "too-big" | "too-deep" | "template";
export type LimitErrorKind =
  "backtrack" | "input-too-large" | "line-too-long" | "memory" | "too-many-results";

/** A bad pattern or replacement template. */
export class RegexError extends SyntaxError {
  override readonly name = "RegexError";
  readonly kind: RegexErrorKind;
  /** Indices into the pattern, or the template. */
  readonly span: [start: number, end: number];
  /** Which pattern of a set is at fault; otherwise 0. */
  readonly patternIndex: number;

  constructor(
    message: string,
    details: { kind: RegexErrorKind; span: [start: number, end: number]; patternIndex?: number },
  ) {
    super(message);
    this.kind = details.kind;
    this.span = details.span;
    this.patternIndex = details.patternIndex ?? 0;
  }
}

/** A search that would pass a limit. */
export class LimitError extends RangeError {
  override readonly name = "LimitError";
  readonly kind: LimitErrorKind;

  constructor(message: string, details: { kind: LimitErrorKind }) {
    super(message);
    this.kind = details.kind;
  }
}

/** `place` names the line, in a search of lines. */
export function outOfSteps(place?: string): LimitError {
  const at = place === undefined ? "" : ` at ${place}`;
  return new LimitError(
    `the search backtracked too much${at}: simplify the pattern, or raise backtrackLimit`,
    { kind: "backtrack" },
  );
}

export function inputShrunk(): TypeError {
  return new TypeError("the input was detached or shrunk during a search");
}

/** What the crate reports of a pattern that it refuses. */
export interface Refusal {
  readonly patternIndex: number;
  readonly span: [start: number, end: number];
  readonly kind: RegexErrorKind;
  readonly cause: string;
  readonly mend: string;
}

export function refused(patterns: readonly string[], refusal: Refusal): RegexError {
  const { patternIndex, span, cause, mend } = refusal;
  const where = patterns.length > 1 ? `pattern ${patternIndex}: ` : "";
  const message = describeFault(where + cause, patterns[patternIndex] ?? "", span, mend);
  return new RegexError(message, refusal);
}

/** How much of the text a message shows around and within the fault, in code units. */
const SHOWN_AROUND = 30;
const SHOWN_WITHIN = 40;

/** The cause, the text with carets under the span, and the mend. */
export function describeFault(
  cause: string,
  text: string,
  [start, end]: readonly [number, number],
  mend: string,
): string {
  const shownEnd = Math.min(end, start + SHOWN_WITHIN);
  const [from, to] = [Math.max(0, start - SHOWN_AROUND), shownEnd + SHOWN_AROUND];
  const before = (from > 0 ? "…" : "") + visible(text.slice(from, start));
  const within = visible(text.slice(start, shownEnd));
  const after = visible(text.slice(shownEnd, to)) + (to < text.length ? "…" : "");
  const carets = " ".repeat(countChars(before)) + "^".repeat(Math.max(1, countChars(within)));
  return `${cause}\n    ${before}${within}${after}\n    ${carets}\n${mend}`;
}

function countChars(text: string): number {
  return Array.from(text).length;
}

/** Keeps the text on one line, and keeps control characters from acting on a terminal. */
function visible(text: string): string {
  const CONTROL_PICTURES = 0x2400;
  return Array.from(text, (char) => {
    const code = char.codePointAt(0) ?? 0;
    if (code < 0x20) return String.fromCharCode(CONTROL_PICTURES + code);
    return (code >= 0x7f && code < 0xa0) || (code >= 0xd800 && code < 0xe000) ? "\ufffd" : char;
  }).join("");
}
