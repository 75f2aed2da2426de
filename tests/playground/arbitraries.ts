import fc from "fast-check";
import { anyChar, shortText } from "../support/arbitraries.js";

/** Text with all that is special to JSON, JavaScript, a shell or a terminal. */
export const awkwardText = shortText(
  fc.oneof(
    anyChar,
    fc.constantFrom(...Array.from("'\"`\\${}!#%&*-~=;\t\0\x1b\x7f\u2028\u202e"), "${"),
  ),
);

/** The same cases each time, unless `LINREX_SEED` asks for others. */
export const SEEDED = { seed: Number(process.env.LINREX_SEED ?? 1), numRuns: 300 };
