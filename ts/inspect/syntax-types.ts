/** What `parse` and `tokenize` return. It is plain data, and may change with any release. */

import type { RegexError } from "../errors.js";

/** UTF-16 indices, with the end left out. */
export type Span = [start: number, end: number];

/** Code points or bytes, as ascending intervals that include both ends. Equal sets share one array. */
export type Ranges = readonly (readonly [first: number, last: number])[];

/** The part that a token plays in its pattern. */
export type TokenKind =
  | "literal" // text that stands for itself
  | "escape" // one character, spelt with a backslash
  | "class" // `.`, `\w`, `\p{Greek}`, `[:alpha:]`, `\R`
  | "bracket" // `[`, `[^`, `]`
  | "member" // a character or a range in brackets
  | "operator" // `&&`, `--`, `~~`
  | "assertion" // `^`, `\b`, `\K`
  | "repeat"
  | "open" // `(`, `(?<name>`, `(?=`
  | "close"
  | "alternation"
  | "flags" // `(?i)`
  | "reference"
  | "quote" // `\Q`, `\E`
  | "comment"
  | "space"; // white space that is ignored

/** A stretch of a pattern that takes one colour. */
export interface Token {
  kind: TokenKind;
  span: Span;
  /** How many groups lie around it. A group's own parentheses are outside it. */
  depth: number;
  /** On the parentheses of a capturing group, its number. */
  group?: number;
}

/** What `tokenize` gives: the tokens as far as any error, and that error. */
export interface Tokens {
  /** In order and without gaps: all of the pattern, or as much as was read before the error. */
  tokens: Token[];
  /** The fields of the `RegexError` that `parse` throws. */
  error?: Pick<RegexError, "kind" | "code" | "reason" | "hint" | "span" | "message">;
}

/** What holds for every match of a node. */
export interface Properties {
  minChars: number;
  minBytes: number;
  /** `null` if there is no bound. */
  maxBytes: number | null;
  anchoredStart: boolean;
  anchoredEnd: boolean;
  /** How many groups take part, or `null` if that varies. */
  staticGroups: number | null;
  /** It has a back-reference, a condition or a call. The plan tells whether those need backtracking. */
  mayBacktrack: boolean;
}

/** What must hold at a position. */
export type AssertionKind =
  | "text-start"
  | "text-end"
  | "line-start"
  | "line-end"
  | "last-line-end" // the end of the text, or before a line terminator that ends it
  | "search-start"
  | "word-boundary"
  | "not-word-boundary"
  | "word-start"
  | "word-end"
  | "word-start-half" // no word character comes before
  | "word-end-half";

/** A set of characters or bytes, such as `\w` or `[^a-z]`. */
export interface ClassSyntax {
  type: "class";
  span: Span;
  /** All that it matches, after negation and case folding. */
  ranges: Ranges;
  /** The members are bytes, and not code points. */
  bytes: boolean;
  /** Under the flag `v`: it also matches strings, such as `\q{ch}`, which `ranges` leaves out. */
  hasStrings?: true;
  /** Only a class in brackets has these two. */
  negated?: boolean;
  items?: ClassItem[];
}

/** What is written inside brackets. */
export type ClassItem =
  | ClassSyntax
  | { type: "range"; span: Span; first: number; last: number }
  | { type: "operator"; span: Span; operator: "intersect" | "subtract" | "symmetric-difference" };

/** What a pair of parentheses does. */
export type GroupKind =
  "capture" | "plain" | "branch-reset" | "atomic" | "ahead" | "not-ahead" | "behind" | "not-behind";

/** The test of a conditional, unless that is a look-around. */
export interface Condition {
  type: "condition";
  /** Whether `group` has taken part; whether it, or any, is being called; never; or always. */
  test: "group" | "call" | "define" | "version";
  group?: number;
  negated: boolean;
}

/** A part of the pattern as it is written. Comments and ignored space are only among the tokens. */
export type SyntaxNode = { span: Span; properties: Properties } & (
  | { type: "empty" }
  | { type: "literal"; text: string; caseless: boolean }
  | ClassSyntax
  | { type: "assertion"; kind: AssertionKind }
  | { type: "line-break" }
  | { type: "grapheme" }
  | { type: "keep" }
  /** `(*SKIP)(*FAIL)`, and `(*FAIL)` alone. */
  | { type: "skip" | "fail" }
  /** Group 0 is the whole pattern. */
  | { type: "call"; group: number }
  | Condition
  | { type: "conditional"; test: SyntaxNode; yes: SyntaxNode; no: SyntaxNode }
  /** With no groups, it cannot have matched yet, which ECMAScript takes for the empty string. */
  | { type: "reference"; groups: number[]; caseless: boolean }
  /** `flags` is as written, such as `i-s`. */
  | { type: "flags"; flags: string }
  | {
      type: "repeat";
      min: number;
      max: number | null;
      mode: "greedy" | "lazy" | "possessive";
      body: SyntaxNode;
    }
  | {
      type: "group";
      kind: GroupKind;
      index?: number;
      name?: string;
      flags?: string;
      body: SyntaxNode;
    }
  | { type: "sequence"; parts: SyntaxNode[] }
  | { type: "alternation"; branches: SyntaxNode[] }
);

/** What `parse` gives. */
export interface Syntax {
  tree: SyntaxNode;
  tokens: Token[];
}
