/** The switches that the playground holds back, against what linrex refuses. */

import { Regex } from "linrex";
import { expect, it } from "vitest";
import { lineOptions } from "../../playground/src/files/options.js";
import {
  BLANK,
  isMoot,
  type PatternOptions,
  SWITCHES,
  SYNTAXES,
  withoutMoot,
} from "../../playground/src/state/session.js";

function isRefused(options: PatternOptions): boolean {
  try {
    new Regex("a", options).dispose();
    return false;
  } catch (error) {
    if (error instanceof TypeError) return true;
    throw error;
  }
}

it.each(SYNTAXES)("holds back just the switches that %s refuses, beside any other", (syntax) => {
  for (const other of SWITCHES) {
    for (const isOtherOn of [true, false]) {
      const base = withoutMoot({ syntax, [other]: isOtherOn });
      for (const name of SWITCHES) {
        const options = { ...base, [name]: true };
        expect(isRefused(withoutMoot(options)), JSON.stringify(options)).toBe(false);
        if (isMoot(options, name)) expect(isRefused(options), JSON.stringify(options)).toBe(true);
      }
    }
  }
});

it("still cuts the lines of files at CRLF, where a search of the text cannot", () => {
  const options = { syntax: "ecmascript", crlf: true } as const;
  const query = { patterns: ["[^\\r]"], rows: [0], options: withoutMoot(options) };
  expect(lineOptions(query, { ...BLANK, options })).toMatchObject(options);
});
