/** Loops over a `LinearRegExp` take linear time and bounded memory. */

import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { instance } from "../../ts/binding/instance.js";
import { LinearRegExp } from "../../ts/entries/regexp.js";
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
    const { program } = Pattern.of(source, parseFlags(flags));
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

describe("a loop that loses its string between steps", () => {
  const source = ".*[^A-Z]|[A-Z]";
  const { program } = Pattern.of(source, parseFlags("g"));

  it.each<[string, (text: string) => unknown]>([
    [
      "by awaiting",
      async (text) => {
        for (const regex = new LinearRegExp(source, "g"); regex.test(text);)
          await Promise.resolve();
      },
    ],
    [
      "by taking turns with 40 others",
      (text) => {
        const regexes = Array.from({ length: 40 }, () => new LinearRegExp(source, "g"));
        loop(() => regexes.every((regex) => regex.test(text)));
      },
    ],
  ])("%s stays linear", async (_, run) => {
    const steps: number[] = [];
    for (const count of [1000, 10_000]) {
      const before = program.steps;
      await run("A".repeat(count));
      steps.push(program.steps - before);
    }
    expect(steps[0]).toBeGreaterThan(0);
    expect(steps[1] / steps[0]).toBeLessThan(20);
  });
});

it.each([
  ["once", "regex.test(text)"],
  ["in a loop that awaits", "for (let n = 0; n < 9; n++) await regex.test(text)"],
  ["in part", "regex.test(text.slice(0, 100))"],
])("lets go of the strings that 40 regexes each tested %s", (_, use) => {
  const script = `
    import { LinearRegExp } from "linrex/regexp";
    globalThis.regexes = Array.from({ length: 40 }, () => new LinearRegExp("a", "g"));
    async function use(regex, index) {
      const text = "a".repeat(900_000) + index;
      ${use};
    }
    for (const [index, regex] of regexes.entries()) await use(regex, index);
    await new Promise(setImmediate);
    gc();
    console.log(process.memoryUsage().heapUsed);`;
  const flags = ["--expose-gc", "--input-type=module", "--eval", script];
  expect(Number(execFileSync(process.execPath, flags, { encoding: "utf8" }))).toBeLessThan(15e6);
});
