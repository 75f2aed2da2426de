/** With workers, the output is what one thread would print. */

import { appendFileSync, closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Random, times } from "../../scripts/bench/suites/random.js";
import { sourceCode } from "../../scripts/bench/suites/texts.js";
import { AheadSearch } from "../../ts/cli/rg/ahead.js";
import { compile } from "../../ts/cli/rg/compile.js";
import { resolveConfig } from "../../ts/cli/rg/config.js";
import { Settings } from "../../ts/cli/rg/settings.js";
import { type PrintingJob, runInOrder } from "../../ts/cli/workers.js";
import "../../ts/entries/wasm-file.js";
import { makeTree, ripgrepPath, run } from "../support/commands.js";
import { comparable } from "./compare.js";
import { linrex } from "./support.js";

const code = sourceCode(24_000);
const large = code.repeat(Math.ceil(35e6 / code.length));
const cwd = makeTree({
  ...Object.fromEntries(
    times(5000, (index) => [
      `tree/${index % 70}/${index}`,
      code.slice(200 * index, 200 * index + 900),
    ]),
  ),
  "tree/35/binary": "water\0",
  "tree/40/wordy": `${"water ".repeat(200)}\n`.repeat(5000),
  "large/text": large,
  "large/with-nul": large,
});
appendFileSync(join(cwd, "large/with-nul"), "\0 waterError\nwaterError\n");

async function expectAsOneThread(args: string[]): Promise<string> {
  const ours = await linrex(["-j3", "--debug", ...args], { cwd });
  const theirs = await run(ripgrepPath, ["-j1", ...args], { cwd });
  // A difference between megabytes would take long to show.
  const [left, right] = [ours, theirs].map(({ stdout }) => comparable(stdout, args).split("\n"));
  const at = right.findIndex((line, index) => line !== left[index]);
  expect([left[at], left.length, ours.status]).toEqual([right[at], right.length, theirs.status]);
  expect(ours.stderr).toContain("starting workers");
  return ours.stderr;
}

it("starts no workers for a small search", async () => {
  const { stderr, status } = await linrex("--debug water tree/1 tree/2", { cwd });
  expect([stderr, status]).toEqual(["", 0]);
});

it.each([
  "--heading -n --stats water",
  "-C1 --binary ^water|water\\W?$",
  "--json -r $1 (w)aterE",
  "-c water",
])("keeps a tree in order with %s", async (flags) => {
  await expectAsOneThread(["--sort=path", ...flags.split(" "), "tree"]);
});

it.each([
  "-n -b -o waterError large/text",
  "-c --stats -v water large/text",
  "-c water large/text",
  "--count-matches \\w large/text",
  "-n -b \\S large/with-nul",
  "-n waterError large/with-nul",
  "-c --no-mmap waterError large/with-nul",
  "-c --sort=path waterError large",
])("splits a large file with %s", async (args) => {
  await expectAsOneThread(args.split(" "));
});

it("gives workers their share of a search that outlasts their start", async () => {
  // The programs of --pre take the time, so that the test costs little more than waiting.
  const slow = makeTree(
    Object.fromEntries(times(60, (index) => [`f${index}`, `sleep 0.1; echo $0`])),
  );
  const { stdout, stderr } = await linrex("-j3 --debug --sort=path --pre sh -I f", { cwd: slow });
  expect(stdout).toBe(
    times(60, (index) => `f${index}\n`)
      .sort()
      .join(""),
  );
  expect(stderr).toMatch(/workers searched [1-9]/);
});

describe("a search ahead of its turn", () => {
  function aheadFor(pattern: string, pre = ""): AheadSearch {
    const config = resolveConfig(Object.assign(new Settings(), { withFilename: false, pre }), []);
    return new AheadSearch(config, compile([pattern], config));
  }
  const entry = (path: string, depth = 1) => ({ type: "file" as const, path, depth });

  it("gives up once it holds much output, and loses none of the files before", async () => {
    const text = `${"x".repeat(4999)}\n`;
    const file = entry(join(makeTree({ text }), "text"));
    const { count, output } = await aheadFor("x").searchFiles(times(2000, () => file));
    expect(count).toBeGreaterThan(500);
    expect(count).toBeLessThan(1000);
    expect(Buffer.from(output).toString() === text.repeat(count)).toBe(true);
  });

  it("keeps all matches of a file that --pre ran for, so that it runs once", async () => {
    const script = join(makeTree({ script: 'echo >> "$0.runs"; seq 1000000' }), "script");
    const { count, output } = await aheadFor(".", "sh").searchFiles([entry(script), entry(script)]);
    expect([count, readFileSync(`${script}.runs`, "utf8")]).toEqual([1, "\n"]);
    expect(Buffer.from(output.subarray(-9)).toString()).toBe("\n1000000\n");
  });

  it("stops at the end of a line once it holds much of a range", () => {
    const descriptor = openSync(join(makeTree({ text: "xy\n".repeat(1e6) }), "text"), "r");
    const binary = { action: "none", isLazy: false } as const;
    const report = aheadFor("x").searchRange({ descriptor, start: 300, end: 3e6, binary });
    closeSync(descriptor);
    const printed = report.bytes.length;
    expect([report.end, report.end % 3]).toEqual([300 + printed, 0]);
    expect(printed + report.words.byteLength).toBeLessThan(6 << 20);
  });

  it("leaves standard input and large files for their turn, and reports one that has vanished", async () => {
    for (const waiting of [entry("-", 0), entry(join(cwd, "large/text"))]) {
      const report = await aheadFor("water").searchFiles([entry("vanished"), waiting]);
      expect(report).toMatchObject({
        count: 1,
        output: new Uint8Array(0),
        failures: ["vanished: No such file or directory (os error 2)"],
      });
    }
  });
});

describe("the scheduler", () => {
  const MEGABYTE = 1 << 20;

  it.each(times(20, (seed) => seed))(
    "keeps order and bounds its backlog, seed %i",
    async (seed) => {
      const random = new Random(7919 * seed);
      const workers = { idle: 3, hasStarted: true };
      const printed: number[] = [];
      let [given, mostWaiting] = [0, 0];
      const job: PrintingJob<number, number> = {
        isOver: false,
        nextTask() {
          mostWaiting = Math.max(mostWaiting, given - printed.length);
          return given < 200 ? given++ : undefined;
        },
        runInTurn: (task) => void printed.push(task),
        runAhead: (task) => task,
        async runInWorker(task) {
          workers.idle--;
          for (let left = random.between(0, 80); left > 0; left--) await new Promise(setImmediate);
          workers.idle++;
          if (random.chance(0.1)) throw new Error("the worker died");
          return task;
        },
        deliver: (_, result) => void printed.push(result),
        bytesOf: () => 2 * MEGABYTE,
      };
      await runInOrder(job, workers);
      expect(printed).toEqual(times(200, (index) => index));
      expect(mostWaiting).toBeGreaterThan(3);
      expect(mostWaiting).toBeLessThan(20);
    },
  );
});
