/**
 * Writes patterns of any dialect as one JavaScript regex that has the same matches.
 *
 * `\A[[:alpha:]]+\z` becomes `^[A-Za-z]+$`, and `a\Kb` has no such regex. The tree is followed as it is
 * written, so that a pattern which makes a backtracker slow still does.
 */

import { checkKeys } from "../../core/check.js";
import type { Options } from "../../core/types.js";
import { isLongest, OPTION_KEYS, settingsOfRegex } from "../../regex/options.js";
import { resolvePatterns, type Patterns } from "../../regex/patterns.js";
import { parse } from "../parse.js";
import type { SyntaxNode } from "../syntax-types.js";
import { edgesOf } from "./assertions.js";
import { NoEquivalent, Speller } from "./characters.js";
import { Printer } from "./printer.js";

/** The arguments for `new RegExp`, or the reason why there are none, as a phrase. */
export type JavaScriptRegex =
  | { source: string; flags: string; why?: undefined }
  | { source?: undefined; flags?: undefined; why: string };

/** From any position, the regex matches what the patterns do. A bad pattern throws its `RegexError`. */
export function toJavaScript(patterns: Patterns, given: Options = {}): JavaScriptRegex {
  checkKeys(given, OPTION_KEYS);
  const { patterns: sources, options } = resolvePatterns(patterns, given);
  settingsOfRegex(options);
  const trees = sources.map((source) => parse(source, options).tree);
  const why = obstacleIn(options, trees);
  if (why !== undefined) return { why };

  const { syntax, unicode = true, literal, smartCase, swapGreed } = options;
  const unitFlag = syntax === "ecmascript" && !unicode ? "" : options.unicodeSets ? "v" : "u";
  if (syntax === "ecmascript" && sources.length === 1 && !literal && !smartCase && !swapGreed) {
    const { caseInsensitive, multiLine, dotAll } = options;
    const flags = `${caseInsensitive ? "i" : ""}${multiLine ? "m" : ""}${dotAll ? "s" : ""}`;
    const source = between(sources[0], options, new Speller(unitFlag));
    return { source, flags: flags + unitFlag };
  }
  if (unitFlag === "v" && !literal) {
    return { why: "a pattern under the flag v cannot be rewritten for a set or for these options" };
  }
  const attempt = (flags: string): JavaScriptRegex => {
    try {
      const speller = new Speller(flags);
      const printer = new Printer(options, speller);
      const branches = trees.map((tree, index) => printer.pattern(tree, sources[index]));
      return { source: between(branches.join("|"), options, speller, branches.length), flags };
    } catch (error) {
      if (!(error instanceof NoEquivalent)) throw error;
      return { why: error.message };
    }
  };
  // The flag `i` is easier to read than `[Aa][Bb]`, but holds for all of a regex.
  const flags = unitFlag.replace("v", "u");
  const caseless =
    options.caseInsensitive || trees.some(ignoresCase) ? attempt(`i${flags}`) : undefined;
  return caseless?.source === undefined ? attempt(flags) : caseless;
}

function obstacleIn(options: Options, trees: readonly SyntaxNode[]): string | undefined {
  if (options.bytes) return "RegExp does not search bytes";
  if (options.ignoreDiacritics) return "RegExp cannot ignore diacritics";
  if (options.maxEdits) return "RegExp allows no edits";
  if (!isLongest(options)) return undefined;
  const all = trees.map(({ properties }) => properties);
  const hasOneEnd =
    all.every(({ anchoredEnd }) => anchoredEnd) ||
    all.every(({ minBytes, maxBytes }) => minBytes === all[0].minBytes && maxBytes === minBytes);
  return hasOneEnd
    ? undefined
    : "RegExp takes the first match that it comes to, and not the longest";
}

function ignoresCase(node: SyntaxNode): boolean {
  if ("caseless" in node) return node.caseless;
  if (node.type === "flags") return node.flags.split("-")[0].includes("i");
  if ("body" in node) return ignoresCase(node.body);
  if (node.type === "alternation") return node.branches.some(ignoresCase);
  return node.type === "sequence" && node.parts.some(ignoresCase);
}

/** A set of no patterns matches nothing. */
function between(source: string, options: Options, speller: Speller, patternCount = 1): string {
  if (patternCount === 0) return "[]";
  const edges = edgesOf(options, speller);
  return edges ? `${edges[0]}(?:${source})${edges[1]}` : source || "(?:)";
}
