/**
 * Reads the group names of a literal pattern, in the type checker.
 *
 * `(?<year>\d+)(?:-(?<month>\d+))?` gives `{ year: true; month: false }`. What cannot be read for
 * certain, such as a pattern that is very long or malformed, gives `GroupNames`.
 */

import type { GroupNames } from "./types.js";

/** For each group name, whether the group takes part in every match. `X` is the flag `x`. */
export type GroupNamesOf<Pattern extends string, X extends boolean = false> = Pattern extends string
  ? IsLiteral<Pattern> extends false
    ? GroupNames
    : Pattern extends `${string}?${"" | "P"}<${string}`
      ? Run<Reading<Pattern, Scope<never, never, false, X>, [], never, []>>
      : NoNames
  : never;

// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- It is meant to be empty.
type NoNames = Record<never, never>;

/** A record has required keys only for a literal: not for `string`, nor for `a${string}`. */
type IsLiteral<Text extends string> = NoNames extends Record<Text, 0> ? false : true;

type Names<All extends string, Optional> = { [Name in All]: Name extends Optional ? false : true };

/** An open group, or the whole pattern: its name, the names in it, whether it has a `|`, and `x`. */
type Scope<Name, Inner, HasBranches, X> = [Name, Inner, HasBranches, X];

/** `Brackets` has an entry for each open class. */
type Reading<Rest, Current, Outer, Optional, Brackets> = [Rest, Current, Outer, Optional, Brackets];

/** The compiler refuses a thousand rounds of recursion, so each round takes several steps. */
type Run<State, Rounds extends 0[] = []> = State extends { names: infer Result }
  ? Result
  : Rounds["length"] extends 250
    ? GroupNames
    : Run<Step<Step<Step<Step<Step<Step<Step<Step<State>>>>>>>>, [...Rounds, 0]>;

type Unreadable = { names: GroupNames };

type Step<State> =
  State extends Reading<infer Text, infer Current, infer Outer, infer Optional, infer Brackets>
    ? Text extends `${infer Char}${infer Rest}`
      ? Char extends "\\"
        ? Reading<AfterChar<Rest>, Current, Outer, Optional, Brackets>
        : [Char, Current] extends ["#", Scope<unknown, unknown, unknown, true>]
          ? Reading<AfterLine<Rest>, Current, Outer, Optional, Brackets>
          : Char extends "["
            ? Reading<AfterClassOpening<Rest, Current>, Current, Outer, Optional, [Brackets]>
            : Brackets extends [infer Enclosing]
              ? Reading<Rest, Current, Outer, Optional, Char extends "]" ? Enclosing : Brackets>
              : OutsideClass<Char, Rest, Current, Outer, Optional>
      : [Outer, Brackets] extends [[], []]
        ? Finish<Current, Optional>
        : Unreadable
    : State;

type OutsideClass<Char, Rest, Current, Outer, Optional> =
  Current extends Scope<infer Name, infer Inner, unknown, infer X>
    ? Char extends "("
      ? Open<SkipIgnored<Rest, X>, Current, X, Outer, Optional>
      : Char extends ")"
        ? Close<Rest, Current, Outer, Optional>
        : Reading<
            Rest,
            Char extends "|" ? Scope<Name, Inner, true, X> : Current,
            Outer,
            Optional,
            []
          >
    : never;

type Open<Text, Current, X, Outer, Optional> = Text extends `?P<${infer Rest}` | `?<${infer Rest}`
  ? Rest extends `${"=" | "!"}${string}`
    ? Unreadable
    : Rest extends `${infer Name}>${infer Body}`
      ? Enter<Body, Name, X, [Current, Outer], Optional>
      : Unreadable
  : Text extends `?${infer Rest}`
    ? ReadFlags<Rest, X, true, Current, Outer, Optional>
    : Enter<Text, never, X, [Current, Outer], Optional>;

type Enter<Rest, Name, X, Outer, Optional> = Reading<
  Rest,
  Scope<Name, never, false, X>,
  Outer,
  Optional,
  []
>;

/** `On` turns false at the hyphen. No flag comes twice, so at most eight letters are read. */
type ReadFlags<
  Text,
  X,
  On,
  Current,
  Outer,
  Optional,
  Seen = never,
> = Text extends `${infer Char}${infer Rest}`
  ? Char extends ":"
    ? Enter<Rest, never, X, [Current, Outer], Optional>
    : [Char, Current] extends [")", Scope<infer Name, infer Inner, infer HasBranches, unknown>]
      ? Reading<Rest, Scope<Name, Inner, HasBranches, X>, Outer, Optional, []>
      : Char extends Exclude<"i" | "m" | "s" | "R" | "U" | "u" | "x" | "-", Seen>
        ? ReadFlags<
            Rest,
            Char extends "x" ? On : X,
            Char extends "-" ? false : On,
            Current,
            Outer,
            Optional,
            Seen | Char
          >
        : Unreadable
  : Unreadable;

type Close<Rest, Current, Outer, Optional> = [Current, Outer] extends [
  Scope<infer Name, infer Inner, infer HasBranches, unknown>,
  [Scope<infer ParentName, infer Siblings, infer ParentHasBranches, infer X>, infer Further],
]
  ? Reading<
      Rest,
      Scope<ParentName, Siblings | Name | Inner, ParentHasBranches, X>,
      Further,
      | Optional
      | (HasBranches extends true ? Inner : never)
      | (MayBeSkipped<SkipIgnored<Rest, X>, X> extends false ? never : Name | Inner),
      []
    >
  : Unreadable;

type Finish<Current, Optional> =
  Current extends Scope<unknown, infer Inner extends string, infer HasBranches, unknown>
    ? { names: Names<Inner, HasBranches extends true ? Inner : Optional> }
    : never;

/** Whether the repeats that begin `Text` allow no copy: `+?` does not, but `+??` and `{2}*` do. */
type MayBeSkipped<Text, X, Repeats extends 0[] = []> = Repeats["length"] extends 8
  ? true
  : Text extends `${"?" | "*"}${string}`
    ? true
    : Text extends `+${infer Rest}`
      ? MayBeSkipped<SkipIgnored<Without<Rest, "?">, X>, X, [...Repeats, 0]>
      : Text extends `{${infer Count}}${infer Rest}`
        ? IsPositive<Count extends `${infer Least},${string}` ? Least : Count> extends true
          ? MayBeSkipped<SkipIgnored<Without<Rest, "?">, X>, X, [...Repeats, 0]>
          : true
        : false;

type IsPositive<Count> = Count extends `${string}#${string}`
  ? false
  : Count extends `${string}${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}${string}`
    ? true
    : false;

/** A `]` that comes first is a member of the class. */
type AfterClassOpening<Text, Current> =
  Current extends Scope<unknown, unknown, unknown, infer X>
    ? Without<SkipIgnored<Without<SkipIgnored<Text, X>, "^">, X>, "]">
    : never;

/** Too long a stretch gives text that reads as optional after a group, and elsewhere as malformed. */
type SkipIgnored<Text, X, Skipped extends 0[] = []> = X extends true
  ? Skipped["length"] extends 200
    ? "?[[["
    : Text extends `${infer Char}${infer Rest}`
      ? Char extends WhiteSpace | "#"
        ? SkipIgnored<Char extends "#" ? AfterLine<Rest> : Rest, X, [...Skipped, 0]>
        : Text
      : Text
  : Text;

// prettier-ignore
type WhiteSpace =
  | " " | "\t" | "\n" | "\v" | "\f" | "\r" | "\x85" | "\xa0" | "\u1680" | "\u2000" | "\u2001"
  | "\u2002" | "\u2003" | "\u2004" | "\u2005" | "\u2006" | "\u2007" | "\u2008" | "\u2009" | "\u200a"
  | "\u2028" | "\u2029" | "\u202f" | "\u205f" | "\u3000";

type Without<Text, Prefix extends string> = Text extends `${Prefix}${infer Rest}` ? Rest : Text;
type AfterChar<Text> = Text extends `${string}${infer Rest}` ? Rest : "";
type AfterLine<Text> = Text extends `${string}\n${infer Rest}` ? Rest : "";
