/** `npm run bench:commands`: times `linrex` beside ripgrep, native and in Wasm, as whole processes. */

import { spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { rgPath } from "@vscode/ripgrep";
import { commandFile } from "../../build/entries.js";
import { buildCode } from "../../build/index.js";
import { ensureCached } from "../../setup/cache.js";
import { inRoot } from "../../support/paths.js";
import { outputOf, runScript, ScriptError } from "../../support/programs.js";
import { writeBlocks } from "../report/docs.js";
import { formatMs, formatRatio, formatTable } from "../report/format.js";
import { describeMachine } from "../report/setting.js";
import { geometricMean, median } from "../statistics.js";
import { LOG, TREE, writeCorpus } from "./corpus.js";

const CASES = [
  ["/water/first", LOG],
  ["-n", "-i", "delete /error", LOG],
  ["-c", "Firefox|Googlebot|curl", LOG],
  ["-n", String.raw`\s5\d\d \d{2}\s`, LOG],
  ["-o", String.raw`^\d+\.\d+\.25\d\.\d+`, LOG],
  ["-n", "Googlebot", LOG],
  ["waterError", TREE],
  ["-n", "-i", "-w", "morningnumber", TREE],
  ["-l", "return 42", TREE],
  ["-n", String.raw`\w+[A-Z]\w+\(\d+, \d+\)`, TREE],
  ["-n", "warning", TREE],
];

const PROGRAMS = {
  linrex: [process.execPath, inRoot(commandFile("linrex"))],
  wasm: [process.execPath, inRoot("node_modules/ripgrep/lib/rg.mjs")],
  native: [process.env.LINREX_RIPGREP ?? rgPath],
};

/** A shell's settings stay out of it. Extra certificates, for one, can triple Node's start-up. */
const env = { PATH: process.env.PATH, HOME: process.env.HOME };

/** The milliseconds that a command takes, with its output going to a file. */
function time([program, ...args]: string[], folder: string): number {
  const output = openSync(join(folder, "output"), "w");
  const start = performance.now();
  const { status } = spawnSync(program, args, { cwd: folder, env, stdio: ["ignore", output, 2] });
  const elapsed = performance.now() - start;
  closeSync(output);
  if (status !== 0)
    throw new ScriptError(`${program} ${args.join(" ")} ended with ${status ?? "a signal"}`);
  return elapsed;
}

/**
 * The median of each command's times. They take turns, so that a busy moment costs them alike.
 * Their output is compared in the first round. ripgrep prints files in any order.
 */
function measure(commands: string[][], folder: string, rounds: number, mustAgree = true): number[] {
  const outputs = new Set<string>();
  const sortedOutput = () => readFileSync(join(folder, "output"), "latin1").split("\n").sort();
  const times = Array.from({ length: rounds }, (_, round) =>
    commands.map((command) => {
      const elapsed = time(command, folder);
      if (mustAgree && round === 0) outputs.add(hash("sha1", sortedOutput().join("\n")));
      return elapsed;
    }),
  );
  if (outputs.size > 1) throw new ScriptError(`outputs differ for ${commands[0].join(" ")}`);
  return commands.map((_, index) => median(times.map((round) => round[index])));
}

function shown(args: string[]): string {
  const words = args.map((arg) => (/^[\w./-]+$/.test(arg) ? arg : `'${arg}'`));
  return `\`${words.join(" ").replaceAll("|", "\\|")}\``;
}

function versionOf([program, ...args]: string[]): string {
  return outputOf(program, [...args, "-V"])?.split(" ")[1] ?? "";
}

await runScript(async () => {
  const { values } = parseArgs({
    options: { rounds: { type: "string", default: "5" }, write: { type: "boolean" } },
  });
  const rounds = Number(values.rounds);
  await buildCode();
  const folder = await ensureCached("command-corpus-1", writeCorpus);
  const small = [...PROGRAMS.linrex, "dist", join(TREE, ".gitignore")];
  const [startUp, smallest] = measure(
    [[process.execPath, "-e", ""], small],
    folder,
    4 * rounds,
    false,
  );
  const results = CASES.map((args) => {
    const commands = Object.values(PROGRAMS).map((program) => [...program, ...args]);
    // This fills the file cache.
    time([...PROGRAMS.native, ...args], folder);
    const [ours, wasm, native] = measure(commands, folder, rounds);
    return { args, times: [ours, wasm, native], ratios: [wasm / ours, (ours - startUp) / native] };
  });
  const means = [0, 1].map((index) => geometricMean(results.map(({ ratios }) => ratios[index])));
  const table = formatTable(
    ["Arguments", "linrex", "npm's", "Native", "Speed over npm's", "Time over native"],
    [
      ...results.map(({ args, times, ratios }) => [
        shown(args),
        ...times.map(formatMs),
        ...ratios.map(formatRatio),
      ]),
      ["Geometric mean", "", "", "", ...means.map(formatRatio)],
    ],
    [1, 2, 3, 4, 5],
  );
  const report = `Measured on ${describeMachine()}; Node ${process.versions.node}, ripgrep \
${versionOf(PROGRAMS.wasm)} in Wasm and ${versionOf(PROGRAMS.native)} native; the median of ${rounds} runs.
Node alone starts in ${formatMs(startUp)}, and a search of one small file takes ${formatMs(smallest)}.

${table}`;
  console.log(report);
  if (values.write) await writeBlocks({ commands: report }, "docs/commands.md");
});
