/** The command `linrex-grep`: GNU grep's interface to the line searcher. */

import "../../entries/wasm-file.js";
import { strerror } from "../../node/os-error.js";
import { STDERR, STDOUT, write } from "../blocking.js";
import { generate } from "../documents.js";
import { longHelp, version } from "../help.js";
import { isClosedPipe, OutputError, print } from "../output.js";
import { parseArguments, UsageError } from "../parse.js";
import { withoutRepeats } from "../patterns.js";
import { commandLine, printError, isNullDevice, isTerminal } from "../process.js";
import { paletteFromEnvironment, PLAIN } from "./colors.js";
import { GREP, NAME } from "./flags.js";
import { describeError } from "./messages.js";
import { Operands } from "./operands.js";
import { scanFor } from "./query.js";
import { Search } from "./search.js";
import { reportOf, Settings } from "./settings.js";

const [SELECTED, NONE_SELECTED, TROUBLE] = [0, 1, 2];

function run(): number {
  const settings = new Settings();
  const stopsAtOperand = process.env.POSIXLY_CORRECT !== undefined;
  const operands = parseArguments(GREP, commandLine(), settings, { stopsAtOperand });
  if (settings.document !== undefined) {
    print(Buffer.from(documentNamed(settings.document)));
    return SELECTED;
  }
  const given = settings.patterns ?? operands.shift()?.split("\n");
  if (given === undefined) return usage();
  // No pattern matches no line, just as the empty one matches all.
  if (given.length === 0) {
    settings.inverts = !settings.inverts;
    settings.matchesLines = settings.matchesWords = false;
  }
  const patterns = given.length === 0 ? [""] : withoutRepeats(given, settings.matcher === "fixed");
  return search(patterns, operands, settings);
}

function search(patterns: string[], operands: string[], settings: Settings): number {
  // Where nobody sees the output, the first match in each file is enough.
  const report = isNullDevice(STDOUT) ? "nothing" : reportOf(settings);
  if (report !== "name-if-not" && cannotSelect(patterns, settings)) return NONE_SELECTED;
  const isInteractive = isTerminal(STDOUT);
  const { TERM = process.platform === "win32" ? "" : "dumb" } = process.env;
  const isColored =
    settings.color === "auto" ? isInteractive && TERM !== "dumb" : settings.color === "always";
  const search = new Search({
    settings,
    report,
    scan: scanFor(patterns, settings, report, isColored),
    palette: isColored ? paletteFromEnvironment(settings.inverts) : PLAIN,
    hasSeveralOperands: operands.length > 1,
    isLineBuffered: settings.isLineBuffered || isInteractive,
  });
  search.run(new Operands(settings).find(operands));
  if (search.hasFailed && !(settings.isQuiet && search.hasSelected)) return TROUBLE;
  return search.hasSelected ? SELECTED : NONE_SELECTED;
}

/** Then no file is even opened. */
function cannotSelect(patterns: readonly string[], settings: Settings): boolean {
  const { maxCount, inverts, matchesLines, matchesWords } = settings;
  const matchesAll = patterns.length === 1 && patterns[0] === "" && !matchesLines && !matchesWords;
  return maxCount === 0 || (inverts && matchesAll);
}

function documentNamed(name: NonNullable<Settings["document"]>): string {
  if (name === "help") return longHelp(GREP);
  if (name === "version") return `${NAME} ${version()}\n`;
  return generate(GREP, name);
}

function usage(): number {
  const advice = `Try '${NAME} --help' for more information.`;
  write(STDERR, Buffer.from(`Usage: ${NAME} ${GREP.usage[0]}\n${advice}\n`));
  return TROUBLE;
}

/** As grep does. Node ignores `SIGPIPE` until its last listener is removed, and Windows has none. */
function dieOfClosedPipe(): number {
  if (process.platform !== "win32") {
    process.on("SIGPIPE", () => undefined).removeAllListeners("SIGPIPE");
    process.kill(process.pid, "SIGPIPE");
  }
  return TROUBLE;
}

function statusAfter(error: Error): number {
  if (isClosedPipe(error)) return dieOfClosedPipe();
  const isOutput = error instanceof OutputError;
  printError(NAME, isOutput ? `write error: ${strerror(error.cause)}` : describeError(error));
  return error instanceof UsageError ? usage() : TROUBLE;
}

try {
  process.exitCode = run();
} catch (error) {
  process.exitCode = statusAfter(error as Error);
}
