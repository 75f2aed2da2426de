/** The limits on inputs from both sides, and searches with very many results. */

import { Haystack, Regex, RegexSet } from "linrex";
import { precompile } from "linrex/precompile";
import { LinearRegExp } from "linrex/regexp";
import { PrecompiledRegex } from "linrex/runtime";
import { filled, GiB, MiB, times } from "./large.js";
import { trial } from "./trial.js";

const ROOMY = 4.5 * GiB;
/** The euro signs that make 1 GiB of UTF-8, or one byte less. */
const MOST_EUROS = Math.floor(GiB / 3);
const ANY_RESULT = { resultLimit: Infinity };

function endOf(pattern: string, input: string | Uint8Array): number | undefined {
  return new Regex(pattern).find(input)?.end;
}

function countIn(input: string | Uint8Array): number {
  using haystack = new Haystack(input);
  return new Regex("\\bx").count(haystack);
}

export const inputTrials = [
  trial("input: one match of 1 GiB", GiB, () => endOf("x+", filled(GiB, "x")), ROOMY),
  trial("input: a byte more", "input-too-large", () => endOf("x+", new Uint8Array(GiB + 1))),
  trial("input: a string of 1 GiB", MOST_EUROS, () => endOf("€+", "€".repeat(MOST_EUROS)), ROOMY),
  trial(
    "input: 48 KiB more",
    "input-too-large",
    () => {
      return endOf("€+", "€".repeat(MOST_EUROS + 2 ** 14 + 1));
    },
    ROOMY,
  ),
  trial("input: a Haystack of 1 GiB", 1, () => countIn(filled(GiB, "x")), ROOMY),
  trial(
    "input: a Haystack of 48 KiB more",
    "input-too-large",
    () => {
      return countIn("€".repeat(MOST_EUROS + 2 ** 14 + 1));
    },
    ROOMY,
  ),
  trial(
    "input: four Haystacks of 1 GiB at once",
    [1, 1, 1, 1],
    () => {
      // Each Haystack keeps a copy of bytes, and shares a string.
      const text = "€".repeat(MOST_EUROS);
      const haystacks = times(4, () => new Haystack(text));
      const counts = haystacks.map((haystack) => new Regex("^€").count(haystack));
      for (const haystack of haystacks) haystack.dispose();
      return counts;
    },
    6 * GiB,
  ),
  trial(
    "input: 1 GiB passes through a window",
    0,
    () => {
      return new Regex("y\\d").count(filled(GiB, "x "));
    },
    1.25 * GiB,
  ),
  trial(
    "input: 500 MiB for a precompiled pattern",
    500 * MiB,
    () => {
      return new PrecompiledRegex(precompile("x+")).find(filled(500 * MiB, "x"))?.end;
    },
    ROOMY,
  ),
  trial("input: over 1 GiB for it", "input-too-large", () => {
    return new PrecompiledRegex(precompile("x+")).find(new Uint8Array(GiB + 1));
  }),
  trial(
    "tenfold: 50 million spans",
    1e8,
    () => new Regex("x").spans(filled(5e7, "x")).length,
    2 * GiB,
  ),
  trial(
    "tenfold: 20 million replacements",
    6e7,
    () => {
      return new Regex("(é)").replaceAll("é ".repeat(2e7), "$1$1").length;
    },
    2 * GiB,
  ),
  trial(
    "tenfold: a result longer than any string",
    "RangeError",
    () => {
      return new Regex("x", ANY_RESULT).replaceAll("x".repeat(1e6), "y".repeat(1000));
    },
    3 * GiB,
  ),
  trial(
    "tenfold: 20 million pieces",
    2e7 + 1,
    () => new Regex(",", ANY_RESULT).split("a,".repeat(2e7)).length,
    2 * GiB,
  ),
  trial("tenfold: 10 million captures", 1e7, () => {
    let count = 0;
    for (const found of new Regex("(\\w)=(\\d)").capturesAll("é=1 ".repeat(1e7)))
      count += Number(found.get(2));
    return count;
  }),
  trial(
    "tenfold: filtering 10 million strings",
    1e6,
    () => {
      return new Regex("7$").filter(times(1e7, String)).length;
    },
    2 * GiB,
  ),
  trial("tenfold: a set over 200 MB", [1], () => {
    return new RegexSet(["\\d", "b \\w"]).matches(filled(2e8, "ab "));
  }),
  trial("tenfold: all matches of a quadratic case in 20 MB", 2e7, () => {
    return new Regex(".*[^A-Z]|[A-Z]").count(filled(2e7, "A"));
  }),
  trial("tenfold: unbounded look-around over 100 MB", 0, () => {
    return new Regex("(?<=^[ab]*)a(?=[ab]*c)").count(filled(100 * MiB, "ab"));
  }),
  trial("tenfold: LinearRegExp over 100 MB", 2e6, () => {
    const text = `${"ж".repeat(48)} 7`.repeat(2e6);
    return text.match(new LinearRegExp("\\d+", "g"))?.length;
  }),
];
