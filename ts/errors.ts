/** The errors that are linrex's own. Their fields are plain data. */

export type RegexErrorKind = "syntax" | "unsupported" | "too-big" | "too-deep" | "template";
export type LimitErrorKind =
  "backtrack" | "input-too-large" | "line-too-long" | "memory" | "time" | "too-many-results";

type Span = [start: number, end: number];

export interface RegexErrorDetails {
  kind: RegexErrorKind;
  code: string;
  reason: string;
  hint?: string;
  span: Span;
  patternIndex?: number;
}

/** A bad pattern or replacement template. */
export class RegexError extends SyntaxError {
  override readonly name = "RegexError";
  readonly kind: RegexErrorKind;
  /** A stable name for what is wrong, such as `"unclosed-group"`. */
  readonly code: string;
  /** What is wrong, as a phrase with no capital or full stop. */
  readonly reason: string;
  /** What to do about it, in the same form. */
  readonly hint?: string;
  /** Indices into the pattern, or the template. */
  readonly span: [start: number, end: number];
  /** Which pattern of a set is at fault; otherwise 0. */
  readonly patternIndex: number;

  constructor(message: string, details: RegexErrorDetails) {
    super(message);
    this.kind = details.kind;
    this.code = details.code;
    this.reason = details.reason;
    this.hint = details.hint;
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

/** How the library advises each `Setting` of crate/src/syntax/error.rs, and the limits of a search. */
const AS_OPTIONS = {
  sizeLimit: "raise `sizeLimit`",
  nestLimit: "raise `nestLimit` (to 1000 at most)",
  backtracking: "set `backtrackLimit`",
  perlBacktracking: 'set `syntax: "perl"` and `backtrackLimit`',
  perlSyntax: 'set `syntax: "perl"`',
  lookAroundSyntax: 'set `syntax` to `"rust"` or `"perl"`',
  rustSyntax: 'set `syntax: "rust"` for set operators',
  octal: "set `octal`",
  unicode: "set `unicode`",
  unicodeSets: "set `unicodeSets`",
  inlineUnicode: "in Rust's syntax wrap it in `(?u:...)`",
  rawBytes: "set `bytes` to match the byte",
  byteDot: "write `.`, with `bytes` on and `unicode` off",
  byteTerminator: "set `bytes`, or choose a `lineTerminator` below 128",
  exact: "drop `maxEdits`",
  keepDiacritics: "drop `ignoreDiacritics`",
  acrossLines: "set `acrossLines`",
  backtrackLimit: "raise backtrackLimit",
  lineLimit: "which is the lineLimit",
};

/** How a front end advises each setting. Advice on a setting that it lacks is left out. */
export type Spelling = Readonly<Partial<Record<keyof typeof AS_OPTIONS, string | undefined>>>;

/** For a front end that takes the library's options, but for these. */
export function optionsWithout(...lacking: (keyof Spelling)[]): Spelling {
  return { ...AS_OPTIONS, ...Object.fromEntries(lacking.map((name) => [name, undefined])) };
}

/** For one that takes only these. */
export function optionsOnly(...taken: (keyof Spelling)[]): Spelling {
  return Object.fromEntries(taken.map((name) => [name, AS_OPTIONS[name]]));
}

/** How to make each error again that may name a setting. */
const wordings = new WeakMap<object, (spelling: Spelling) => Error>();

function worded<E extends Error>(create: (spelling: Spelling) => E): E {
  const error = create(AS_OPTIONS);
  wordings.set(error, create);
  return error;
}

/** The message in a command's terms, if `error` was made on this thread and may name a setting. */
export function messageIn(spelling: Spelling, error: unknown): string | undefined {
  return wordings.get(error as object)?.(spelling).message;
}

/** The same for all of the error. Any other is given back as it is. */
export function respelt<E>(spelling: Spelling, error: E): E {
  const create = wordings.get(error as object);
  if (create === undefined) return error;
  const again = create(spelling);
  wordings.set(again, create);
  return again as E;
}

/** Runs `compile`, whose errors then advise only the settings in `spelling`. */
export function advising<Result>(spelling: Spelling, compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    throw respelt(spelling, error);
  }
}

/** "a", "a, or b", "a, b, or c". */
function anyOf(alternatives: readonly (string | undefined)[]): string | undefined {
  const given = alternatives.filter((text) => text !== undefined);
  const last = given.pop();
  return given.length === 0 ? last : `${given.join(", ")}, or ${last ?? ""}`;
}

/** `place` names the line, in a search of lines. */
export function outOfSteps(place?: string): LimitError {
  const reason = `the search backtracked too much${place === undefined ? "" : ` at ${place}`}`;
  return worded(({ backtrackLimit }) => {
    const hint = anyOf(["simplify the pattern", backtrackLimit]) ?? "";
    return new LimitError(`${reason}: ${hint}`, { kind: "backtrack" });
  });
}

/** As `outOfSteps`, for a pattern whose repeats are too large to write out. */
export function outOfRoom(place?: string): LimitError {
  const at = place === undefined ? "" : ` at ${place}`;
  const reason = `the search must track more repeat counts${at} than the size limit allows`;
  return worded(({ sizeLimit }) => {
    const hint = anyOf(["lower the repeat counts", sizeLimit]) ?? "";
    return new LimitError(`${reason}: ${hint}`, { kind: "memory" });
  });
}

export function outOfTime(limit: number): LimitError {
  return new LimitError(`the search took more than ${limit} ms, which is the timeLimit`, {
    kind: "time",
  });
}

/** `line` names the line. */
export function lineTooLong(line: string, limit: number): LimitError {
  return worded(({ lineLimit }) => {
    const message = `${line} has more than ${limit} bytes${lineLimit ? `, ${lineLimit}` : ""}`;
    return new LimitError(message, { kind: "line-too-long" });
  });
}

export function tooLarge(): LimitError {
  return new LimitError("the input is too large: one search can hold 1 GiB of UTF-8 at most", {
    kind: "input-too-large",
  });
}

export function inputShrunk(): TypeError {
  return new TypeError("the input was detached or shrunk during a search");
}

/** What the crate reports of a pattern that it refuses. */
export interface Refusal {
  readonly patternIndex: number;
  readonly span: Span;
  /** As `Diagnosis::encode` writes it. */
  readonly diagnosis: string;
}

export function refused(patterns: readonly string[], refusal: Refusal): RegexError {
  const { patternIndex, span } = refusal;
  const [kind, code, reason, ...remedies] = refusal.diagnosis.split("\0");
  const hintIn = (spelling: Spelling): string | undefined =>
    anyOf(
      remedies.map((text) =>
        text.startsWith("=") ? spelling[text.slice(1) as keyof Spelling] : text,
      ),
    );
  const where = patterns.length > 1 ? `pattern ${patternIndex}: ` : "";
  const fault = describeFault(where + reason, patterns[patternIndex] ?? "", span);
  const details = { kind: kind as RegexErrorKind, code, reason, span, patternIndex };
  return worded((spelling) => {
    const hint = hintIn(spelling);
    return new RegexError(withHint(fault, hint), { ...details, hint });
  });
}

/** An error in a pattern or template that is found outside the crate. */
export function faultIn(text: string, details: RegexErrorDetails): RegexError {
  const { reason, span, hint } = details;
  return new RegexError(withHint(describeFault(reason, text, span), hint), details);
}

function withHint(fault: string, hint: string | undefined): string {
  return hint === undefined ? fault : `${fault}\n${hint}`;
}

/** How much of the text a message shows around and within the fault, in code units. */
const SHOWN_AROUND = 30;
const SHOWN_WITHIN = 40;

/** The reason, and the text with carets under the span. */
function describeFault(reason: string, text: string, [start, end]: Span): string {
  const shownEnd = Math.min(end, start + SHOWN_WITHIN);
  const [from, to] = [Math.max(0, start - SHOWN_AROUND), shownEnd + SHOWN_AROUND];
  const before = (from > 0 ? "…" : "") + visible(text.slice(from, start));
  const within = visible(text.slice(start, shownEnd));
  const after = visible(text.slice(shownEnd, to)) + (to < text.length ? "…" : "");
  const carets = " ".repeat(countChars(before)) + "^".repeat(Math.max(1, countChars(within)));
  return `${reason}\n    ${before}${within}${after}\n    ${carets}`;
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
