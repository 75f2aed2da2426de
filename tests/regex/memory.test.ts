/** Memory stays bounded with no clean-up. Each test has a process of its own, on the built package. */

import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { root } from "../../scripts/support/paths.js";

/** `wasm()` is the megabytes of the newest instance's memory, and `peak()` the process's most. */
const PRELUDE = `
  import { Haystack, Regex } from "linrex";
  let newest;
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(...args) { super(...args); newest = this; }
  };
  const wasm = () => newest.exports.memory.buffer.byteLength / 1e6;
  const peak = () => process.resourceUsage().maxRSS / 1e3;
  const nextTask = () => new Promise(setImmediate);
`;

function measure(body: string): Record<string, number> {
  const script = `${PRELUDE} console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const args = ["--expose-gc", "--input-type=module", "--eval", script];
  const output = execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  return JSON.parse(output) as Record<string, number>;
}

it("100,000 patterns that are never disposed of level off under 400 MB, and all still work", () => {
  const { halfway, atEnd, working, most } = measure(String.raw`
    const all = [];
    const works = (regex, index) => regex.captures("é id" + index + "=42")?.get(2) === "42";
    let halfway;
    for (let index = 0; index < 100_000; index++) {
      all.push(new Regex("(\\w+) id" + index + "=(\\d+)"));
      works(all[index], index);
      works(all[index], index);
      if (index === 50_000) halfway = wasm();
    }
    return { halfway, atEnd: wasm(), working: all.filter(works).length, most: peak() };
  `);
  expect(working).toBe(100_000);
  expect(atEnd).toBeLessThan(halfway * 1.2);
  expect(most).toBeLessThan(400);
});

it("patterns that are each made for one search take little memory", () => {
  const { found, atEnd } = measure(String.raw`
    let found = 0;
    for (let index = 0; index < 20_000; index++) found += new Regex("\\w id" + index).isMatch("a id" + index);
    return { found, atEnd: wasm() };
  `);
  expect(found).toBe(20_000);
  expect(atEnd).toBeLessThan(8);
});

it("regexes that are used in turn stay compiled, though they exceed the budget", () => {
  const { found, compiledAtFirst, compiledLater } = measure(String.raw`
    let compiled = 0;
    const Counted = WebAssembly.Instance;
    WebAssembly.Instance = function (...args) {
      const { exports } = new Counted(...args);
      return { exports: { ...exports, compile: (...args) => (compiled++, exports.compile(...args)) } };
    };
    const all = Array.from({ length: 30 }, (_, n) => new Regex("x" + n + ";|(?:[ab]{1000}){170}"));
    const round = () => all.filter((regex, n) => regex.find(" x" + n + ";")?.start === 1).length;
    const found = round() + round() + round() + round();
    const compiledAtFirst = compiled;
    return { found: found + round() + round(), compiledAtFirst, compiledLater: compiled - compiledAtFirst };
  `);
  expect(found).toBe(180);
  expect(compiledAtFirst).toBeGreaterThan(30);
  expect(compiledLater).toBe(0);
});

it("the tables that searches build are within the bound too", () => {
  const { working, most } = measure(String.raw`
    const text = Array.from({ length: 400 }, (_, n) => (n * 2654435761).toString(2)).join("");
    const haystack = new Haystack(text + "2");
    const all = Array.from({ length: 400 }, (_, n) => new Regex("[01]*1[01]{14}[2-9]|x" + n));
    return { working: all.filter((regex) => regex.count(haystack) <= 1).length, most: peak() };
  `);
  expect(working).toBe(400);
  expect(most).toBeLessThan(400);
});

it("so are the tables of short searches, which lie in JavaScript's heap", () => {
  const { found, grown, heap } = measure(String.raw`
    const line = (n) => (n * 2654435761).toString(2) + "2";
    const all = Array.from({ length: 500 }, (_, n) => new Regex("1[01]{12}2|[c-f][e-j][i-p][o-w]abcdefghijklmnopqrstuvwxyz" + n));
    const before = all[499].memoryUsage;
    let found = 0;
    for (const regex of all) for (let n = 1; n <= 60; n++) found += regex.isMatch(line(n));
    gc();
    return { found, grown: all[499].memoryUsage - before, heap: process.memoryUsage().heapUsed / 1e6 };
  `);
  expect(found).toBeGreaterThan(0);
  expect(grown).toBeGreaterThan(300_000);
  expect(heap).toBeLessThan(120);
});

it("a gigabyte of Haystacks that are never disposed of stays bounded, and all still work", () => {
  const { working, held } = measure(`
    const text = "x".repeat(1e6) + "!";
    const all = Array.from({ length: 1000 }, () => new Haystack(text));
    const regex = new Regex("!");
    return { working: all.filter((each) => regex.find(each).start === 1e6).length, held: wasm() };
  `);
  expect(working).toBe(1000);
  expect(held).toBeLessThan(400);
});

it("40 live iterations over one long string keep one encoded copy", () => {
  const { withOne, withForty, found } = measure(`
    const text = "я".repeat(2e6) + "1 2";
    const start = (n) => new Regex("[12]|x" + n).findAll(text);
    start(0).next();
    const withOne = wasm();
    const all = Array.from({ length: 40 }, (_, n) => start(n));
    const found = [1, 2].flatMap(() => all.filter((each) => !each.next().done)).length;
    return { withOne, withForty: wasm(), found };
  `);
  expect(found).toBe(80);
  expect(withForty - withOne).toBeLessThan(4);
});

it.each([
  ["a string", "regex.find(text).end; await nextTask()"],
  ["a Haystack", "regex.find(haystack = new Haystack(text)).end"],
])("memory is given back after %s of 200 MB", (_, search) => {
  const { end, during, after } = measure(`
    const [regex, text] = [new Regex("x+"), "x".repeat(2e8)];
    let haystack;
    const end = ${search};
    const during = wasm();
    haystack?.dispose();
    regex.isMatch("x");
    return { end, during, after: wasm() };
  `);
  expect(end).toBe(2e8);
  expect(during).toBeGreaterThan(200);
  expect(after).toBeLessThan(20);
});

it.each([
  ["the backtracker's choices", String.raw`"^(.)(?:a|bc)*\\1$", BACKTRACKING`, "await nextTask()"],
  ["a huge pattern", `"^(?:[ab]{1000}){6000}", { sizeLimit: Infinity }`, "regex.dispose()"],
])("memory is given back after %s", (_, args, wait) => {
  const { end, during, after } = measure(`
    const BACKTRACKING = { syntax: "perl", backtrackLimit: Infinity };
    const regex = new Regex(${args});
    const { end } = regex.find("a".repeat(6e6));
    const during = wasm();
    ${wait};
    new Regex("x").count("xx");
    return { end, during, after: wasm() };
  `);
  expect(end).toBe(6e6);
  expect(during).toBeGreaterThan(135);
  expect(after).toBeLessThan(20);
});

it.each([200, 300])(
  "a replaced text with stretches of %i between its matches is compact",
  (gap) => {
    const body = `
    const text = ("a,".repeat(200) + "c".repeat(${gap})).repeat(10_000);
    const replaced = new Regex(",").replaceAll(text, ";");
    gc();
    return { heap: process.memoryUsage().heapUsed / 1e6, units: replaced.length };
  `;
    const { heap, units } = measure(body);
    expect(units).toBe(10_000 * (400 + gap));
    expect(heap).toBeLessThan(40);
  },
);
