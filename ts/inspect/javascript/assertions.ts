/** Anchors and word boundaries as look-arounds, since JavaScript's own have fixed lines and words. */

import { LINE_FEED } from "../../regex/options.js";
import type { Options } from "../../core/types.js";
import type { AssertionKind } from "../syntax-types.js";
import { membersOf, NoEquivalent, type Speller } from "./characters.js";

/** They mean the same with the flag `m`. */
const CRLF_EDGES = [String.raw`(?<![^\r\n])(?!(?<=\r)\n)`, String.raw`(?![^\r\n])(?!(?<=\r)\n)`];
const ECMASCRIPT_EDGES = [
  String.raw`(?<![^\n\r\u2028\u2029])`,
  String.raw`(?![^\n\r\u2028\u2029])`,
];

/** `flags` are the options as they stand at the assertion. */
export function printAssertion(kind: AssertionKind, flags: Options, speller: Speller): string {
  const isEcmascript = flags.syntax === "ecmascript";
  const lineEdges = (): string[] =>
    isEcmascript ? ECMASCRIPT_EDGES : edgesOfLines(flags, speller);
  switch (kind) {
    case "text-start":
      return "^";
    case "text-end":
      return "$";
    case "line-start":
      // In Perl no line starts after the terminator that ends the text.
      return flags.syntax === "perl" ? `(?:^|${lineEdges()[0]}(?!$))` : lineEdges()[0];
    case "line-end":
      return lineEdges()[1];
    case "last-line-end":
      return flags.crlf
        ? String.raw`(?=\r?\n?$)(?!(?<=\r)\n)`
        : `(?=${terminatorOf(flags, speller)}?$)`;
    case "search-start":
      throw new NoEquivalent("RegExp has nothing like `\\G`");
    default:
      return printWordAssertion(kind, flags, speller);
  }
}

/** What `wholeLine` or `wholeWord` puts before and after a pattern. */
export function edgesOf(options: Options, speller: Speller): string[] | undefined {
  if (options.wholeLine) return edgesOfLines(options, speller);
  if (!options.wholeWord) return undefined;
  const { syntax, unicode } = options;
  const words = { syntax: syntax === "re2" || syntax === "ecmascript" ? "rust" : syntax, unicode };
  const halves = (["word-start-half", "word-end-half"] as const).map((kind) =>
    printWordAssertion(kind, words, speller),
  );
  return options.wholeWord === "edges" ? halves.map(() => `(?:${halves.join("|")})`) : halves;
}

function edgesOfLines(flags: Options, speller: Speller): string[] {
  if (flags.crlf) return CRLF_EDGES;
  const code = flags.lineTerminator ?? LINE_FEED;
  const other = `[^${code === LINE_FEED ? "\\n" : `\\x${code.toString(16).padStart(2, "0")}`}]`;
  // This refuses a terminator that the flag `i` would widen.
  terminatorOf(flags, speller);
  return [`(?<!${other})`, `(?!${other})`];
}

function terminatorOf({ lineTerminator: code = LINE_FEED }: Options, speller: Speller): string {
  return speller.char(code, [[code, code]]);
}

function printWordAssertion(kind: AssertionKind, flags: Options, speller: Speller): string {
  const { syntax, unicode } = flags;
  // Only in ECMAScript does ignoring case make more characters those of words.
  const caseInsensitive = syntax === "ecmascript" && flags.caseInsensitive;
  const word = speller.set(membersOf("\\w", { syntax, unicode, caseInsensitive }) ?? []);
  const [start, end] = [`(?<!${word})(?=${word})`, `(?<=${word})(?!${word})`];
  switch (kind) {
    case "word-boundary":
      return word === "\\w" ? "\\b" : `(?:${start}|${end})`;
    case "not-word-boundary":
      return word === "\\w" ? "\\B" : `(?!${start}|${end})`;
    case "word-start":
      return start;
    case "word-end":
      return end;
    default:
      return kind === "word-start-half" ? `(?<!${word})` : `(?!${word})`;
  }
}
