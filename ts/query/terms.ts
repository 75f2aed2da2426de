/** Turns the two forms of a query into patterns and their options, and checks that each compiles. */

import { Program } from "../binding/program.js";
import { checkKeys, wrongType } from "../core/check.js";
import type { Options } from "../core/types.js";
import { faultIn, optionsWithout, RegexError, respelt } from "../errors.js";
import type { Formula } from "../lines/condition.js";
import type { TermDefinition } from "../lines/query-definition.js";
import { escape } from "../regex/escape.js";
import { LINE_FEED, settingsOf, WITHIN_LINES } from "../regex/options.js";
import { resolvePatterns, type Pattern } from "../regex/patterns.js";
import { parseTyped, type TypedTerm } from "./typed.js";

/** A list that is left out or empty asks nothing. */
export interface QueryLists {
  /** Each of these must match. */
  all?: readonly Pattern[] | undefined;
  /** At least one of these must match. */
  any?: readonly Pattern[] | undefined;
  /** None of these may match. */
  none?: readonly Pattern[] | undefined;
}

export type Lists = Readonly<Record<keyof QueryLists, readonly Pattern[]>>;
type Terms = Formula<TermDefinition>;

const LISTS = ["all", "any", "none"] as const;
/** These say how a regex is read, which has no bearing on plain text. */
const FOR_PLAIN_TEXT: Options = {
  syntax: "rust",
  literal: false,
  unicodeSets: false,
  ignoreWhitespace: false,
  octal: false,
};

/** A copy that the caller cannot change. */
export function checkLists(query: unknown): Lists {
  if (Object.prototype.toString.call(query) !== "[object Object]")
    throw wrongType("query", "a string or { all, any, none }", query);
  checkKeys(query, LISTS);
  const [all, any, none] = LISTS.map((name): Pattern[] => {
    const { [name]: list = [] } = query as QueryLists;
    if (!Array.isArray(list)) throw wrongType(name, "an array of patterns", list);
    if (list.some(Array.isArray)) throw wrongType(`an item of ${name}`, "one pattern", []);
    return Array.from(list as Pattern[]);
  });
  return { all, any, none };
}

export function termsOfLists(lists: Lists, options: Options): Terms {
  let count = 0;
  const [all, any, none] = LISTS.map((name) =>
    // Strings of which any will do are searched at once, as a set.
    (name === "all" ? lists.all : withStringsJoined(lists[name])).map((patterns) => {
      const term = resolvePatterns(patterns, options, `an item of ${name}`);
      checkSameLines(term.options, options, name);
      const error = errorOf(term);
      if (error !== undefined) throw moved(error, term.patterns[error.patternIndex], 0, count);
      count += term.patterns.length;
      return { kind: "term", term } as const;
    }),
  );
  const some: Terms[] = any.length > 0 ? [{ kind: "any", parts: any }] : [];
  return {
    kind: "all",
    parts: [...all, ...some, { kind: "not", part: { kind: "any", parts: none } }],
  };
}

function withStringsJoined(patterns: readonly Pattern[]): (Pattern | string[])[] {
  const items: (Pattern | string[])[] = [];
  for (const [index, pattern] of patterns.entries()) {
    if (typeof pattern !== "string") items.push(pattern);
    else if (typeof patterns[index - 1] === "string") (items.at(-1) as string[]).push(pattern);
    else items.push([pattern]);
  }
  return items;
}

function checkSameLines(term: Options, query: Options, name: string): void {
  const isSame =
    (term.crlf ?? false) === (query.crlf ?? false) &&
    (term.lineTerminator ?? LINE_FEED) === (query.lineTerminator ?? LINE_FEED);
  if (!isSame)
    throw new TypeError(
      `an item of ${name} has its own crlf or lineTerminator: give that to the query too`,
    );
}

export function termsOfTyped(text: string, given: Options): Terms {
  const options = {
    smartCase: given.caseInsensitive === undefined,
    ignoreDiacritics: !(given.bytes === true && given.unicode === false),
    ...given,
  };
  const resolve = (parsed: Formula<TypedTerm>): Terms => {
    if (parsed.kind === "not") return { kind: "not", part: resolve(parsed.part) };
    if (parsed.kind !== "term") return { kind: parsed.kind, parts: parsed.parts.map(resolve) };
    const typed = parsed.term;
    if ("words" in typed)
      return { kind: "term", term: plainTerm(typed.words, typed.allowsEdit, options) };
    let term = { patterns: [typed.regex], options };
    let error = errorOf(term);
    // What the caller has not asked for must not be the reason for refusing a regex.
    if (error?.code === "back-reference-ignoring-diacritics" && !given.ignoreDiacritics) {
      term = { ...term, options: { ...options, ignoreDiacritics: false } };
      error = errorOf(term);
    }
    if (error === undefined) return { kind: "term", term };
    if (typed.isClosed) throw moved(error, text, typed.start, 0);
    return { kind: "any", parts: [] };
  };
  return resolve(parseTyped(text, options.literal !== true));
}

function plainTerm(
  words: readonly string[],
  allowsEdit: boolean,
  options: Options,
): TermDefinition {
  const patterns = [words.map((word) => escape(word)).join("\\s+")];
  const edits: Options = allowsEdit && !options.maxEdits ? { maxEdits: 1 } : {};
  return { patterns, options: { ...options, ...FOR_PLAIN_TEXT, ...edits }, isPlainText: true };
}

/** Compiles the term as a search will, which then finds it in the cache. */
function errorOf({ patterns, options }: TermDefinition): RegexError | undefined {
  const lines = { terminator: options.lineTerminator ?? LINE_FEED, refusesTerminator: true };
  try {
    Program.of(patterns, settingsOf({ ...options, [WITHIN_LINES]: lines }));
    return undefined;
  } catch (error) {
    if (error instanceof RegexError) return respelt(optionsWithout("acrossLines"), error);
    throw error;
  }
}

/** The same error, for a pattern that begins at `start` in `text` and follows `count` others. */
function moved(error: RegexError, text: string, start: number, count: number): RegexError {
  const { kind, code, reason, hint, span, patternIndex } = error;
  const place = {
    span: [start + span[0], start + span[1]] as [number, number],
    patternIndex: count + patternIndex,
  };
  return faultIn(text, { kind, code, reason, hint, ...place });
}
