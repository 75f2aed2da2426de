/** Numbers and text as the page words them. */

export type Span = readonly [start: number, end: number];

export function formatNumber(value: number): string {
  return value.toLocaleString("en");
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

export function formatMatches(count: number): string {
  return plural(count, "match", "matches");
}

function rounded(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: value < 100 ? 2 : 3 });
}

export function formatTime(ms: number): string {
  // Browsers' clocks tick no faster.
  if (ms < 0.095) return "< 0.1 ms";
  return ms < 999.5 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

export function formatBytes(bytes: number): string {
  const UNITS = ["KB", "MB", "GB", "TB"];
  const power = Math.min(UNITS.length, Math.floor(Math.log10(bytes) / 3));
  return power < 1
    ? plural(bytes, "byte")
    : `${rounded(bytes / 1000 ** power)} ${UNITS[power - 1]}`;
}

export function formatSpan([start, end]: Span): string {
  return `${start}–${end}`;
}

const SHORT_ESCAPES: Partial<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Controls, lone surrogates, and characters that have no width or reorder their neighbours. */
export function isInvisible(char: string): boolean {
  const code = char.codePointAt(0) ?? 0;
  const within = (first: number, last: number): boolean => code >= first && code <= last;
  return (
    code < 0x20 ||
    within(0x7f, 0x9f) ||
    code === 0x200b ||
    within(0x200e, 0x200f) ||
    within(0x2028, 0x202e) ||
    within(0x2060, 0x2069) ||
    within(0xd800, 0xdfff) ||
    code === 0xfeff
  );
}

/** A character as a JavaScript escape. */
export function escapeChar(char: string): string {
  return SHORT_ESCAPES[char] ?? `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}`;
}

/** Moves an index off the middle of a surrogate pair. */
export function charStart(text: string, index: number): number {
  return (text.codePointAt(index - 1) ?? 0) > 0xffff ? index - 1 : index;
}

export function clip(text: string, maxLength: number): string {
  return text.length > maxLength ? `${text.slice(0, charStart(text, maxLength))}…` : text;
}

/** Text on one line, with what cannot be seen spelt out. */
export function visible(text: string, maxLength = 200): string {
  const spell = (char: string): string => (isInvisible(char) ? escapeChar(char) : char);
  return Array.from(clip(text, maxLength), spell).join("");
}

/** The class that gives the nth group or pattern its colour. */
export function hue(index: number): string {
  const HUES = 6;
  return `hue-${index % HUES}`;
}
