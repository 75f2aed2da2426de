/** The benchmark's harness: a wrong figure would mislead as surely as a wrong match. */

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, it, onTestFinished } from "vitest";
import type { Budget, Job } from "../scripts/bench/job.js";
import { replaceLiterals } from "../scripts/bench/programs/bundle.js";
import { startProcess } from "../scripts/bench/runners/process.js";
import { Runner } from "../scripts/bench/runners/runner.js";
import { readRebar } from "../scripts/bench/suites/rebar.js";
import type { Engine } from "../scripts/bench/worker/engine.js";
import { v8 } from "../scripts/bench/worker/engines/regexp.js";
import { measure } from "../scripts/bench/worker/measure.js";

const BUDGET: Budget = { warmUpMs: 1, measureMs: 1, slowRunMs: Infinity };
const JOB: Job = { model: "count", patterns: ["ж+"], haystack: "жж and ж" };

function folderOf(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), "linrex-rebar-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

it("reads rebar's layout, and skips a case whose haystack is absent", () => {
  const folder = folderOf({
    "regexes/words.txt": "a.b\nc\n",
    "haystacks/lines.txt": "zero\none\ntwo\n",
    "definitions/wild/group.toml": `
      [[bench]]
      name = "present"
      model = "count"
      regex = { path = "words.txt", per-line = "pattern", literal = true, append = "$" }
      haystack = { path = "lines.txt", line-start = 1, line-end = 2, repeat = 2, prepend = ">" }
      count = [{ engine = "javascript/.*", count = 1 }, { engine = "regex", count = 2 }, { engine = ".*", count = 3 }]
      engines = ["javascript/v8"]

      [[bench]]
      name = "absent"
      model = "count"
      regex = "a"
      haystack = { path = "absent.txt" }
      count = 0
      engines = []`,
  });
  const job = { patterns: ["a\\.b$", "c$"], haystack: ">one\none\n" };
  expect(readRebar(folder)).toMatchObject({
    cases: [{ name: "wild/group/present", job, count: 3, v8Count: 1, forV8: true }],
    skipped: ["wild/group/absent"],
  });
});

it("never times the same string twice in a row", () => {
  const seen: string[] = [];
  const watched: Engine = {
    ...v8,
    searcher(query) {
      const searcher = v8.searcher(query);
      const count = (text: string) => searcher.count(seen[seen.push(text) - 1]);
      return { ...searcher, count };
    },
  };
  expect(measure(watched, JOB, BUDGET)).toMatchObject({ count: 2 });
  expect(seen.filter((text, index) => text === seen[index - 1])).toEqual([]);
});

it("sums spans in bytes, as rebar does", () => {
  const outcome = measure(v8, { ...JOB, model: "count-spans" }, BUDGET);
  expect(outcome).toMatchObject({ count: 3, countInBytes: 6 });
});

it("stops an engine that hangs", async () => {
  const runner = new Runner(() => startProcess(process.execPath, ["--eval", "for (;;);"]));
  expect(await runner.measure(JOB, BUDGET, 100)).toMatchObject({ failure: "too slow" });
});

it("makes each literal of a program once, by the constructor in scope, and rewinds it", () => {
  const made: string[][] = [];
  function Watched(source: string, flags: string): RegExp {
    made.push([source, flags]);
    return new RegExp(source, flags);
  }
  const code = String.raw`["😀 /a/", 8 / 2 / 1].map((text) => /[\d/]/g.exec(text + "1").index).join()`;
  expect(runInNewContext(replaceLiterals(code), { RegExp: Watched })).toBe("3,0");
  expect(made).toEqual([[String.raw`[\d/]`, "g"]]);
});
