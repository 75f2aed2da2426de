/** Properties and case against the runtime's, where it has the same version of Unicode. */

import { readFileSync } from "node:fs";
import { LinearRegExp } from "linrex/regexp";
import { describe, expect, it } from "vitest";
import { inRoot } from "../../scripts/support/paths.js";
import { VERSION } from "../../scripts/unicode/database.js";
import { hostAccepts } from "./generate.js";

function accepts(source: string): boolean {
  try {
    return new LinearRegExp(source, "v") instanceof RegExp;
  } catch {
    return false;
  }
}

function characters(end: number, step: number): string[] {
  return Array.from({ length: end / step }, (_, index) => String.fromCodePoint(index * step));
}

const EMOJI_LIST = `@unicode/unicode-${VERSION}.0/Sequence_Property/RGI_Emoji/index.mjs`;
const { default: emoji } = (await import(EMOJI_LIST)) as { default: string[] };

it("matches each emoji of Unicode's list whole", () => {
  expect(emoji.join(" ").match(new LinearRegExp("\\p{RGI_Emoji}", "gv"))).toEqual(emoji);
});

describe.runIf(process.versions.unicode === VERSION)("like the runtime", () => {
  it("knows the same names of properties, for the same characters", () => {
    const table = readFileSync(inRoot("crate/src/unicode/tables/names.rs"), "utf8");
    const names = new Set(table.match(/[A-Za-z]\w*/g));
    const sample = characters(0x20000, 61).join("");
    for (const name of names) {
      for (const prefix of ["", "gc=", "Script=", "scx=", "script="]) {
        const source = `\\p{${prefix}${name}}+`;
        expect(accepts(source), source).toBe(hostAccepts(source, "v"));
        if (!hostAccepts(source, "v") || name.includes("Emoji")) continue;
        const [ours, host] = [LinearRegExp, RegExp].map((Class) =>
          sample.match(new Class(source, "gv"))?.join(),
        );
        expect(ours, source).toBe(host);
      }
    }
  });

  it("subtracts emoji, and looks behind at them", () => {
    const text = emoji.join(" ");
    for (const source of [
      "[\\p{RGI_Emoji}--\\p{Basic_Emoji}]",
      "(?<=(\\p{RGI_Emoji_Flag_Sequence})) ",
    ]) {
      expect(text.replace(new LinearRegExp(source, "gv"), "<$1>")).toBe(
        text.replace(new RegExp(source, "gv"), "<$1>"),
      );
    }
  });

  it.each(["gi", "giu"])("folds each character under %s", (flags) => {
    const cased = characters(0x1f000, 1).filter((char) => /[\p{CWCM}\p{CWCF}]/u.test(char));
    const text = cased.join("");
    const differs = (source: string): boolean =>
      text.match(new LinearRegExp(source, flags))?.join() !==
      text.match(new RegExp(source, flags))?.join();
    expect(cased.filter((char) => differs(char) || differs(`[${char}]`))).toEqual([]);
  });
});
