/** Runs a property on a few seeded cases or, under `npm run fuzz`, for as long as it is told to. */

import fc from "fast-check";
import { expect } from "vitest";

const SECONDS = Number(process.env.LINREX_FUZZ_SECONDS ?? 0);

/** `share` is this property's part of the time that its file has. */
export async function fuzz<Values>(
  { runs, share }: { runs: number; share: number },
  property: fc.IRawProperty<Values>,
): Promise<void> {
  const seed = Number(process.env.LINREX_SEED ?? 1);
  const length =
    SECONDS > 0
      ? { numRuns: 2 ** 31, interruptAfterTimeLimit: SECONDS * share * 1000 }
      : { numRuns: runs };
  const details = await fc.check(property, { seed, ...length });
  if (SECONDS > 0) console.log(`fuzzed ${details.numRuns} cases`);
  if (details.failed) {
    throw new Error(fc.defaultReportMessage(details), { cause: details.errorInstance });
  }
}

/** Up to `most` of the pieces, in any order. */
export function soup(pieces: readonly string[], most: number): fc.Arbitrary<string> {
  return fc.string({ unit: fc.constantFrom(...pieces), maxLength: most, size: "max" });
}

/** How JavaScript, Node and Wasm word a fault in the program. */
const ACCIDENTS =
  /undefined|NaN|\[object |is not a function|is not iterable|Cannot (read|convert|mix)|Invalid (array|typed array|string|count)|out of (range|bounds)|Maximum call stack|unreachable|The (argument|value of|"\w+" argument)|\n +at /;

export function expectNoAccident(message: string): void {
  expect(message).not.toMatch(ACCIDENTS);
}
