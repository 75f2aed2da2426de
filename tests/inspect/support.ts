/** Patterns in every dialect, and compact printed forms of what `linrex/inspect` returns. */

import fc from "fast-check";
import { type SyntaxNode, tokenize } from "../../ts/entries/inspect.js";
import type { Options } from "../../ts/entries/index.js";
import { list } from "../dialects/generate.js";

const PIECES = [
  ...list`a b ab1 é 🦊 - , : = & ~ # . ^ $ | | ( ( ) ) ) [ [ ] ] ] [^ { } * + ? *? ++ {2} {1,} {0}
    (?: (?i) (?x) (?xx) (?-i: (?= (?<! (?> (?<n> (?P<m> (?#c) \( \) \| \{ \} \1 \k<n> \Q \E \d \W \b
    \Z \R \K \x41 \xFF \n \. \pL \p{Greek} a-c [:alpha:] [=a=] && -- [ab] [a-c\d] (a) \(a\) \c \q{ab|c}`,
  " ",
  "\n",
  "\ud83e",
];
const SYNTAXES = ["rust", "re2", "perl", "ecmascript", "posix-basic", "posix-extended"] as const;

/** About a third are valid. */
export const anyPattern = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 8 })
  .map((pieces) => pieces.join(""));

const seldom = fc.nat(5).map((roll) => roll === 0);

export const anyOptions: fc.Arbitrary<Options> = fc
  .record(
    {
      syntax: fc.constantFrom(...SYNTAXES),
      backtrackLimit: fc.constant(1000),
      unicode: fc.boolean(),
      ignoreWhitespace: fc.boolean(),
      caseInsensitive: seldom,
      smartCase: seldom,
      multiLine: seldom,
      unicodeSets: fc.boolean(),
      bytes: seldom,
      literal: seldom,
    },
    { noNullPrototype: true },
  )
  .map(withoutRefused);

/** Turns off the options that the dialect, or `literal`, cannot obey. */
function withoutRefused(options: Options): Options {
  const isEcmascript = options.syntax === "ecmascript";
  return {
    ...options,
    unicodeSets: options.unicodeSets && options.unicode && isEcmascript,
    ignoreWhitespace: options.ignoreWhitespace && !options.literal && !isEcmascript,
    bytes: options.bytes && (options.unicode === true || !isEcmascript),
  };
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  if ("body" in node) return [node.body];
  if ("parts" in node) return node.parts;
  return "branches" in node ? node.branches : [];
}

/** `a+` is `literal‹a› repeat‹+›`. */
export function printTokens(pattern: string, options?: Options): string {
  const { tokens } = tokenize(pattern, options);
  return tokens.map(({ kind, span }) => `${kind}‹${pattern.slice(...span)}›`).join(" ");
}

/** `ab+` is `sequence(literal‹a› repeat(literal‹b›))`. */
export function printTree(pattern: string, node: SyntaxNode): string {
  const name = "kind" in node ? node.kind : node.type;
  const children = childrenOf(node).map((child) => printTree(pattern, child));
  return children.length > 0
    ? `${name}(${children.join(" ")})`
    : `${name}‹${pattern.slice(...node.span)}›`;
}
