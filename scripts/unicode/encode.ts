/** Turns tables into bytes, and bytes into Rust source. */

import type { Recipe } from "./recipes.js";

const LINE_WIDTH = 100;
const INDENT = "    ";

/** Seven bits to a byte, lowest first, with the top bit set on all but the last. */
export function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)];
}

export function encodeRecipe(recipe: Recipe, index: number): number[] {
  const { categories, base, toggles, dropsReserved } = recipe;
  const distance = base === undefined ? 0 : index - base;
  const steps = toggles.map((toggle, at) => toggle - (toggles[at - 1] ?? 0));
  const body = [categories, distance * 2 + Number(dropsReserved), ...steps].flatMap(varint);
  return [...varint(body.length), ...body];
}

/** Gathers characters that lie one or two apart and fold by the same distance. */
export function encodeFolding(pairs: [number, number][]): number[] {
  const runs: { first: number; last: number; step: number; shift: number }[] = [];
  for (const [from, to] of pairs) {
    const run = runs.at(-1);
    const step = from - (run?.last ?? 0);
    if (run?.shift === to - from && (run.first === run.last ? step <= 2 : step === run.step)) {
      run.last = from;
      run.step = step;
    } else {
      runs.push({ first: from, last: from, step: 1, shift: to - from });
    }
  }
  return runs
    .flatMap(({ first, last, step, shift }, index) => [
      first - (runs[index - 1]?.last ?? 0),
      (last - first) * 2 + (step - 1),
      Math.abs(shift) * 2 + Number(shift < 0),
    ])
    .flatMap(varint);
}

/** Each string as its difference from the one before: see crate/src/unicode/strings.rs. */
export function encodeStrings(strings: number[][]): number[] {
  const latest: number[] = [];
  return strings.flatMap((string) => {
    const differing = string.findIndex((char, index) => char !== latest[index]);
    const shared = differing < 0 ? string.length : differing;
    const steps = string.slice(shared).map((char, index) => char - (latest[shared + index] ?? 0));
    latest.splice(0, string.length, ...string);
    const signed = steps.map((step) => Math.abs(step) * 2 + Number(step < 0));
    return [shared + 16 * steps.length, ...signed].flatMap(varint);
  });
}

/** A comma between aliases, and a space after each set. */
export function encodeNames(sets: { names: string[] }[]): string[] {
  return sets.map(({ names }) => `${[...new Set(names)].join(",")} `);
}

export function rustBytes(name: string, bytes: number[]): string {
  const lines = wrap(bytes.map((byte) => `${byte},`));
  return `#[rustfmt::skip]\npub static ${name}: &[u8] = &[\n${lines.join("\n")}\n];\n`;
}

export function rustNames(name: string, first: number, names: string[]): string {
  const text = `b"\\\n${wrap(names).join("\\\n")}"`;
  return `#[rustfmt::skip]\npub(in crate::unicode) static ${name}: Values = Values { first: ${first}, names: ${text} };\n`;
}

function wrap(words: string[]): string[] {
  const lines: string[] = [];
  let line = INDENT;
  for (const word of words) {
    if (line.length + word.length > LINE_WIDTH - 4) {
      lines.push(line);
      line = INDENT;
    }
    line += word;
  }
  return [...lines, line];
}
