/** What programs do with `re2`. Each case gives its work, which returns a number to check. */

import { createRequire } from "node:module";
import type { RE2 } from "linrex/re2";

export type Case = (Class: typeof RE2) => () => number;

const LINES = Array.from({ length: 2000 }, (_, index) => {
  const user = ["ann", "bob", "zoë", "иван"][index % 4];
  const status = index % 50 === 0 ? "error: timed out" : "ok";
  return `2031-05-${10 + (index % 20)} 10.0.${index % 256}.7 GET /items/${index * 37} ${user}@example.org ${status}`;
});
const FIELDS = String.raw`^(?<date>\S+) (?<ip>[\d.]+) (\w+) (\S+)`;

const urlRegex = createRequire(import.meta.url)("url-regex-safe") as (options: object) => string;
const URLS = urlRegex({ returnString: true });

function sum<Item>(items: Iterable<Item>, measure: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += measure(item);
  return total;
}

type Use = (regex: RE2, input: string) => number;

function countByExec(regex: RE2, input: string): number {
  let count = 0;
  while (regex.exec(input) !== null) count++;
  return count;
}

const ON_LINES: [name: string, pattern: string, flags: string, use: Use][] = [
  ["`test`", String.raw`error: \w+`, "i", (regex, line) => Number(regex.test(line))],
  ["`exec` with groups", FIELDS, "", (regex, line) => regex.exec(line)?.[2].length ?? 0],
  ["`replace`", String.raw`(\pL+)@(\w+)`, "", (regex, line) => regex.replace(line, "$2:$1").length],
  ["`split`", String.raw`\s+`, "", (regex, line) => regex.split(line).length],
];
const ON_TEXT: typeof ON_LINES = [
  ["`test` with no match", String.raw`fatal: \w+`, "", (regex, text) => Number(regex.test(text))],
  [
    "`test` with no match, of common letters",
    String.raw`(?:get|post) /\d`,
    "i",
    (regex, text) => Number(regex.test(text)),
  ],
  ["A loop of `exec`", String.raw`/items/(\d+)`, "g", countByExec],
  ["`match`", String.raw`\pL+`, "g", (regex, text) => regex.match(text)?.length ?? 0],
  [
    "`matchAll`",
    FIELDS,
    "gm",
    (regex, text) => sum(regex[Symbol.matchAll](text), (found) => found[2].length),
  ],
  [
    "`match` with the pattern of `url-regex-safe`",
    URLS,
    "gi",
    (regex, text) => regex.match(text)?.length ?? 0,
  ],
  ["`replace`", String.raw`\d+`, "g", (regex, text) => regex.replace(text, "<$&>").length],
  [
    "`replace` by a function",
    String.raw`error: (\w+)`,
    "g",
    (regex, text) => regex.replace(text, (match) => match.toUpperCase()).length,
  ],
];

/** Each case for strings, and for buffers. */
export function re2Cases(): [name: string, cases: Case[]][] {
  const rows = (table: typeof ON_LINES, where: string, texts: string[]) =>
    table.map(([name, pattern, flags, use]): [string, Case[]] => [
      `${name}, ${where}`,
      [texts, texts.map((text) => Buffer.from(text) as never)].map((inputs) => (Class) => {
        const regex = new Class(pattern, flags);
        return () => sum(inputs, (input) => use(regex, input));
      }),
    ]);
  // The add-on remembers its last string, so there are two.
  const texts = [LINES.join("\n"), LINES.slice(1).join("\n")];
  let made = 0;
  const construct =
    (spell: () => string, lines = LINES.slice(0, 200)): Case =>
    (Class) =>
    () =>
      sum(lines, (line) => Number(new Class(spell()).test(line)));
  return [
    ...rows(ON_LINES, "each line of a log", LINES),
    ...rows(ON_TEXT, "the whole log", texts),
    ["A new `RE2` and one `test`, the same pattern", [construct(() => FIELDS)]],
    ["A new `RE2` and one `test`, a new pattern", [construct(() => `${FIELDS}|x${made++}`)]],
    ["The same, with `\\pL` in it", [construct(() => `\\pL+@|x${made++}`)]],
    // Each round is long enough for V8 to have optimised, and takes in the freeing of old patterns.
    [
      "20,000 new patterns with no `\\pL`, and one `test` each",
      [construct(() => `${FIELDS}|x${made++}`, Array<string[]>(10).fill(LINES).flat())],
    ],
  ];
}
