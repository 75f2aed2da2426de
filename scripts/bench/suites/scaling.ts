/**
 * Patterns that make finding all matches quadratic in most engines: each match is one character,
 * but is only settled once a longer branch has failed at the end of the haystack.
 */

import type { Model } from "../job.js";
import type { Case } from "./case.js";

const SHORT_REPEAT = 10_000;
export const SCALE = 10;

/** Each pattern matches once in each `unit`. */
const PATTERNS = [
  { name: "dot-star", pattern: ".*[^A-Z]|[A-Z]", unit: "A", matched: "A" },
  { name: "optional-prefix", pattern: "(?:[a-y]+z)?[a-y]", unit: "a", matched: "a" },
  { name: "open-comment", pattern: String.raw`/\*[\s\S]*?\*/|/`, unit: "/* x", matched: "/" },
  { name: "russian-word", pattern: String.raw`\w+@\b|\w`, unit: "ж", matched: "ж" },
];

/** Pairs: the short haystack, then one `SCALE` times as long. */
export function scalingCases(): Case[] {
  return PATTERNS.flatMap(({ name, pattern, unit, matched }) => {
    const counts: [Model, (repeat: number) => number][] = [
      ["find-all", (repeat) => repeat],
      ["count", (repeat) => repeat],
      ["count-spans", (repeat) => repeat * Buffer.byteLength(matched)],
      ["replace-all", (repeat) => repeat * unit.length],
      ["split", (repeat) => repeat + 1],
    ];
    const query = { patterns: [pattern], unicode: true, replacement: "-", haystack: unit };
    return counts.flatMap(([model, countFor]) =>
      [1, SCALE].map((scale): Case => ({
        name: `scaling/${name}/${model}/${scale}x`,
        suite: "scaling",
        job: { ...query, model, repeat: SHORT_REPEAT * scale },
        count: countFor(SHORT_REPEAT * scale),
        forV8: false,
      })),
    );
  });
}
