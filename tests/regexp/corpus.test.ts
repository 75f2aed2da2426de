/** The regex literals of the installed packages, as a sample of what programs really write. */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { RegexError } from "linrex";
import { LinearRegExp } from "linrex/regexp";
import { parseSync } from "vite";
import { expect, it } from "vitest";
import { inRoot } from "../../scripts/support/paths.js";
import { hostAccepts, Random } from "./generate.js";
import { difference } from "./observe.js";

/** Generated Unicode data would swamp what people wrote. */
const SKIPPED = /@unicode|binaryen/;
/** The large bundles take most of the time to parse. `LINREX_CORPUS=all` includes them. */
const MAX_FILE_BYTES = process.env.LINREX_CORPUS === "all" ? Infinity : 100_000;
const SAMPLES = [
  "foo-bar_baz.test.js",
  "\t<a href='/x?y=1#z'> é😀\r\n",
  "v1.20.3 /* 0xFF */ {A: [b]}",
];

function literalsIn(folder: string): RegExp[] {
  const literals = new Map<string, RegExp>();
  for (const file of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const path = join(file.parentPath, file.name);
    if (!file.isFile() || !/\.[cm]?js$/.test(path) || SKIPPED.test(path)) continue;
    if (statSync(path).size > MAX_FILE_BYTES) continue;
    const pending: unknown[] = [parseSync(path, readFileSync(path, "utf8")).program];
    while (pending.length > 0) {
      const node = pending.pop() as { regex?: { pattern: string; flags: string } };
      if (node.regex && hostAccepts(node.regex.pattern, node.regex.flags)) {
        const literal = new RegExp(node.regex.pattern, node.regex.flags);
        literals.set(String(literal), literal);
      }
      for (const child of Object.values<unknown>(node))
        if (child && typeof child === "object") pending.push(child);
    }
  }
  return [...literals.values()];
}

/** Short, so that the host finishes, and made of the pattern's own words, so that many match. */
function haystacksFor({ source }: RegExp, random: Random): string[] {
  const pieces = [...(source.match(/\w+|[^]/g) ?? []), " ", "\n", "a", "1"];
  const made = Array.from({ length: 4 }, () => random.some(1, 6, () => random.pick(pieces)));
  const bare = source.replace(/\\[bB]|\(\?:|[\\^$()?*+]/g, "");
  return [...SAMPLES, bare, ...made].map((text) => text.slice(0, 28));
}

it("agrees with the runtime on the regex literals in node_modules", () => {
  const random = new Random(1);
  const literals = literalsIn(inRoot("node_modules"));
  const differences: string[] = [];
  let [linear, matched] = [0, 0];
  for (const host of literals) {
    let ours;
    try {
      ours = new LinearRegExp(host);
      linear++;
    } catch (error) {
      if (!(error instanceof RegexError) || error.kind !== "unsupported") throw error;
      ours = new LinearRegExp(host, undefined, { backtrackLimit: 10_000_000 });
    }
    const texts = haystacksFor(host, random);
    if (texts.some((text) => text.search(host) >= 0)) matched++;
    for (const text of texts) differences.push(difference(ours, host, text) ?? "");
  }
  const share = ((100 * linear) / literals.length).toFixed(1);
  console.log(
    `${linear} of ${literals.length} literals (${share}%) are linear; ${matched} matched a haystack`,
  );
  expect(differences.filter(Boolean)).toEqual([]);
  expect(linear / literals.length).toBeGreaterThan(0.95);
});
