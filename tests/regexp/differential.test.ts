/** `LinearRegExp` against the runtime's `RegExp`. A newer runtime checks more of the syntax. */

import { LinearRegExp } from "linrex/regexp";
import { expect, it } from "vitest";
import * as generate from "./generate.js";
import { hostAccepts, Random } from "./generate.js";
import { difference } from "./observe.js";

const SEED = Number(process.env.LINREX_SEED ?? 1);
const LIMITS = { backtrackLimit: 10_000_000 };

/** The shortest few disagreements among `count` cases. */
function disagreements(count: number, check: (random: Random) => string | undefined): string[] {
  const random = new Random(SEED);
  const found = Array.from({ length: count }, () => check(random) ?? []).flat();
  return found.sort((a, b) => a.length - b.length).slice(0, 8);
}

function compare(
  source: string,
  flags: string,
  use: (ours: RegExp, host: RegExp) => string | undefined,
): string | undefined {
  const name = `${JSON.stringify(source)} ${flags}`;
  const isValid = hostAccepts(source, flags);
  let ours;
  try {
    ours = new LinearRegExp(source, flags, LIMITS);
  } catch (error) {
    return isValid || !(error instanceof SyntaxError) ? `${name}: ${String(error)}` : undefined;
  }
  if (!isValid) return `${name} is accepted`;
  const host = new RegExp(source, flags);
  if (String(ours) !== String(host)) return `${name} is spelled ${String(ours)}`;
  try {
    return use(ours, host);
  } catch (error) {
    return `${name}: ${String(error)}`;
  }
}

function onHaystacks(random: Random, next: () => string) {
  return (ours: RegExp, host: RegExp): string | undefined => {
    for (let round = 0; round < 4; round++) {
      const text = next();
      const found = difference(ours, host, text, round < 2 ? 0 : random.below(text.length + 2));
      if (found !== undefined) return found;
    }
    return undefined;
  };
}

it.each([
  ["regular patterns and look-around", 3000, false],
  ["back-references", 2000, true],
])("agrees on %s", (_, count, withReferences) => {
  const found = disagreements(count, (random) => {
    const flags = generate.flags(random);
    const source = generate.pattern(random, flags, withReferences);
    return compare(
      source,
      flags,
      onHaystacks(random, () => generate.haystack(random)),
    );
  });
  expect(found).toEqual([]);
});

it("agrees on what is a pattern, and on what the odd ones mean", () => {
  const found = disagreements(10_000, (random) => {
    const source = generate.soup(random);
    const piece = (): string =>
      random.pick([source.charAt(random.below(source.length)), source, "a", "A", "\x01", "\\"]);
    return compare(
      source,
      random.pick(["g", "gi", "gu", "gv"]),
      onHaystacks(random, () => random.some(1, 4, piece)),
    );
  });
  expect(found).toEqual([]);
});

it("agrees along a long string, while the caller moves lastIndex and switches strings", () => {
  const found = disagreements(150, (random) => {
    const flags = random.pick(["g", "gd", "gi", "gm", "y"]);
    const source = generate.pattern(random, flags, false);
    // The host may take exponential time over a repeated group.
    if (/\)[*+{]/.test(source)) return undefined;
    const line = (): string => `${generate.haystack(random, 8)}\n`;
    const first = random.some(1, random.pick([30, 30, 1000]), line);
    const texts = [first, `${first.slice(1)}a`];
    return compare(
      source.replace(/[*+]|,\}/g, (sign) => (sign === ",}" ? ",4}" : "{0,4}")),
      flags,
      (ours, host) => {
        let text = first;
        for (let step = 0; step < 400; step++) {
          const event = random.below(40);
          if (event === 0) text = random.pick(texts);
          if (event === 1) ours.lastIndex = host.lastIndex = random.below(text.length);
          if (event === 2) ours.lastIndex = host.lastIndex += random.below(9) - 2;
          const from = host.lastIndex;
          const [got, wanted] = [ours, host].map((regex) => {
            const result = event === 3 ? regex.test(text) : regex.exec(text);
            return JSON.stringify([result, regex.lastIndex]);
          });
          if (got !== wanted)
            return `${String(host)} at ${from}, step ${step}: ${got}, not ${wanted}`;
          if (host.lastIndex === from || host.lastIndex === 0)
            ours.lastIndex = host.lastIndex = from + 1;
        }
        return difference(ours, host, first);
      },
    );
  });
  expect(found).toEqual([]);
});

it("takes the same steps when exec is overridden", () => {
  class Wrapped extends LinearRegExp {
    override exec(text: string): RegExpExecArray | null {
      return super.exec(text);
    }
  }
  const found = disagreements(600, (random) => {
    const flags = generate.flags(random);
    const check = onHaystacks(random, () => generate.haystack(random));
    return compare(generate.pattern(random, flags, false), flags, (ours, host) =>
      check(new Wrapped(ours), host),
    );
  });
  expect(found).toEqual([]);
});
