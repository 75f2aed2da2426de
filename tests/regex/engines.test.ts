/** The shortcuts, as compiled to simd128, against the PikeVM and against the host's `RegExp`. */

import fc from "fast-check";
import { expect, it } from "vitest";
import { Haystack, Regex, RegexSet, type Input, type Options } from "../../ts/entries/index.js";
import {
  anyChar,
  check,
  longText,
  options,
  patterns,
  randomBelow,
  shortText,
} from "../support/arbitraries.js";
import { engines } from "../support/engines.js";
import { answers } from "../support/results.js";

const FAST = [
  "everything",
  "everything but literals",
  "everything, sets in parts",
  "everything, tiny cache",
  "liveness",
] as const;

function expectAgreement(sources: string[], flags: Options, input: Input): void {
  const ask = (engine: Options): unknown => {
    using set = new RegexSet(sources, { ...flags, ...engine });
    return answers(set, input);
  };
  const expected = ask(engines.PikeVM);
  for (const name of FAST) expect(ask(engines[name]), name).toEqual(expected);
}

it("all shortcuts agree with none on long strings", () => {
  check(
    60,
    fc.property(patterns, options, longText(anyChar, 10_000), (sources, flags, { text }) => {
      using haystack = new Haystack(text);
      expectAgreement(sources, flags, haystack);
    }),
  );
});

it("all shortcuts agree with none on long bytes that are not all valid", () => {
  check(
    30,
    fc.property(
      patterns,
      fc.boolean(),
      longText(anyChar, 10_000),
      fc.nat(),
      (sources, bytes, { text }, seed) => {
        const [input, next] = [Buffer.from(text), randomBelow(seed)];
        for (let left = 40; left > 0; left--) input[next(input.length)] = 0x80 + next(0x80);
        expectAgreement(sources, { bytes }, input);
      },
    ),
  );
});

it("a lexer's anchored matches stop at the first gap, wherever in a block that lies", () => {
  const TOKENS = ["([a-zя]+)", "(\\d+(?:\\.\\d+)?)", "(\\s+)", '("[^"]*")', "([.(]|\\b=)"];
  const PIECES = ["ab", "я", "1", "1.5", ".", " ", "(", "a=", '"a #"', `"${"-".repeat(3000)}"`];
  check(
    40,
    fc.property(fc.noShrink(fc.nat()), fc.nat(6000), fc.boolean(), (seed, gap, isSet) => {
      const next = randomBelow(seed);
      const pieces = Array.from({ length: 5000 }, () => PIECES[next(next(200) === 0 ? 10 : 9)]);
      pieces.splice(gap, 0, "#");
      const text = pieces.join("");
      const [found, expected] = [engines.everything, engines.PikeVM].map((engine) => {
        using lexer = new RegexSet(isSet ? TOKENS : [TOKENS.join("|")], engine);
        const all = lexer.capturesAll(text, { anchored: true });
        const kinds = Array.from(all, (each) => `${each.patternIndex} ${[...each].join()}`);
        return [lexer.spans(text, { anchored: true }).join(), kinds.join()];
      });
      expect(found).toEqual(expected);
    }),
  );
});

it.each([1, 2, 5, 20, 70, 400, 3000])("a list of %i words is found at every alignment", (count) => {
  check(
    8,
    fc.property(
      fc.noShrink(fc.nat()),
      fc.integer({ min: 1, max: 8 }),
      fc.boolean(),
      (seed, shortest, caseInsensitive) => {
        const next = randomBelow(seed);
        const letters = (length: number): string =>
          Array.from({ length }, () => "abekqsxzZ_éя"[next(12)]).join("");
        const words = Array.from({ length: count }, () => letters(shortest + next(5)));
        const pieces = Array.from({ length: 200 }, () => {
          const word = words[next(count)];
          return (
            " ".repeat(next(70)) +
            [word, word.toUpperCase(), word.slice(0, -1), letters(4)][next(4)]
          );
        });
        const text = pieces.join("");
        const host = new RegExp(words.join("|"), caseInsensitive ? "giu" : "gu");
        const expected = [...text.matchAll(host)].flatMap((found) => [
          found.index,
          found.index + found[0].length,
        ]);
        expect([...new Regex(host.source, { caseInsensitive }).spans(text)]).toEqual(expected);
      },
    ),
  );
});

/** Nothing that may be empty is repeated, and no group is, since there the dialects differ. */
const commonPattern = (() => {
  const atom = fc.constantFrom(
    "a",
    "b",
    "é",
    "🦊",
    "[^a]",
    "[a-cя]",
    "\\s",
    ".",
    "(?:ab|a)",
    "(?:b|bc)",
  );
  const repeat = fc.constantFrom("", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}");
  const term = fc.oneof(
    { arbitrary: fc.tuple(atom, repeat).map((parts) => parts.join("")), weight: 6 },
    fc.constantFrom("^", "$"),
  );
  const terms = fc.array(term, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(""));
  const either = (branch: fc.Arbitrary<string>): fc.Arbitrary<string> =>
    fc.array(branch, { minLength: 1, maxLength: 3 }).map((parts) => parts.join("|"));
  const part = fc.oneof(
    terms,
    either(terms).map((body) => `(${body})`),
  );
  return either(fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join("")));
})();

it("matches and groups are the host RegExp's, where the dialects coincide", () => {
  check(
    3000,
    fc.property(commonPattern, shortText(anyChar, 20), fc.boolean(), (source, text, caseless) => {
      const all = [...text.matchAll(new RegExp(source, caseless ? "gisu" : "gsu"))];
      const expected = all
        .filter(
          (found, index) =>
            index === 0 ||
            found[0] !== "" ||
            found.index > all[index - 1].index + all[index - 1][0].length,
        )
        .map((found) => [found.index, ...found]);
      for (const engine of [engines.everything, engines["everything, warm"]]) {
        const regex = new Regex(source, { ...engine, dotAll: true, caseInsensitive: caseless });
        const actual = Array.from(regex.capturesAll(text), (found) => [
          found.start,
          ...Array.from({ length: found.length }, (_, group) => found.get(group)),
        ]);
        expect(actual).toEqual(expected);
      }
    }),
  );
});
