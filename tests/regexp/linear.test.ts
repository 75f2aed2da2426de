/** Loops over a `LinearRegExp` take linear time and bounded memory. */

import { describe, expect, it } from "vitest";
import { instance } from "../../ts/binding/instance.js";
import { LinearRegExp } from "../../ts/entries/regexp-node.js";
import { parseFlags } from "../../ts/regexp/flags.js";
import { Pattern } from "../../ts/regexp/pattern.js";

function loop(step: () => unknown): number {
  let count = 0;
  while (step()) count++;
  return count;
}

/** Each returns the number of matches. */
const methods: Record<string, (regex: RegExp, text: string) => number> = {
  exec: (regex, text) => loop(() => regex.exec(text)),
  test: (regex, text) => loop(() => regex.test(text)),
  "exec and test in turn": (regex, text) => 2 * loop(() => regex.test(text) && regex.exec(text)),
  match: (regex, text) => text.match(regex)?.length ?? 0,
  matchAll: (regex, text) => [...text.matchAll(regex)].length,
  replace: (regex, text) => text.replace(regex, "$&.").length - text.length,
};

describe.each([
  [".*[^A-Z]|[A-Z]", "g", "A"],
  [".*[^A-Z]|[A-Z]", "gy", "A"],
  ["(я)(?:.*z)?", "gu", "яb"],
  ["a(?!.*z)(?<!z.*)", "g", "ab"],
])("/%s/%s", (source, flags, unit) => {
  it.each(Object.keys(methods))("is linear through %s", (method) => {
    // Programs are shared, so this one counts the steps of the regex below.
    const { program } = new Pattern(source, parseFlags(flags));
    const [short, long] = [30_000, 300_000].map((count) => {
      const before = program.steps;
      expect(methods[method](new LinearRegExp(source, flags), unit.repeat(count))).toBe(count);
      return program.steps - before;
    });
    expect(short).toBeGreaterThan(0);
    expect(long / short).toBeLessThan(15);
  });
});

it("keeps one copy of a string that 40 live regexes search", () => {
  const text = "word ".repeat(200_000);
  const regexes = Array.from({ length: 40 }, (_, index) => new LinearRegExp(`d $|x${index}`, "g"));
  const before = instance().exports.bytesInUse();
  for (const regex of regexes) expect(regex.test(text)).toBe(true);
  expect(instance().exports.bytesInUse() - before).toBeLessThan(5 * text.length);
});
