/** The command `linrex`, which has ripgrep's interface. */

import { DOCUMENTS, generate } from "../documents.js";
import { longHelp, shortHelp, version } from "../help.js";
import type { Output } from "../output.js";
import { readArguments } from "./arguments.js";
import { command } from "./command.js";
import { compile } from "./compile.js";
import { Files, fileTypesOf } from "./files.js";
import { Messages, NAME } from "./messages.js";
import { readOperands } from "./operands.js";
import { makePlan, nameOf } from "./plan.js";
import { summaryMessage } from "./print/json.js";
import { PathPrinter } from "./print/path.js";
import { describeTotals } from "./print/totals.js";
import { Run } from "./run.js";
import type { Settings } from "./settings.js";

export const [SUCCESS, NO_MATCH, FAILURE] = [0, 1, 2];

/** Returns the exit status, or throws what keeps it from searching at all. */
export async function linrex(args: readonly string[], output: Output): Promise<number> {
  const { settings, operands } = readArguments(args);
  const text = answer(settings);
  if (text !== undefined) {
    output.text(text);
    return text === "" ? NO_MATCH : SUCCESS;
  }
  if (settings.mode === "files") return listFiles(settings, operands, output);
  return search(settings, operands, output);
}

/** What to print, if the flags ask about the command and not about files. */
function answer(settings: Settings): string | undefined {
  const asked = settings.question ?? settings.mode;
  if (asked === "-h") return shortHelp(command);
  if (asked === "--help") return longHelp(command);
  if (asked === "-V" || asked === "--version") return `${NAME} ${version()}\n`;
  if (asked === "--pcre2-version") return `-P is served by ${NAME} ${version()}, not by PCRE2\n`;
  const document = DOCUMENTS.find((kind) => kind === asked);
  if (document !== undefined) return generate(command, document);
  if (asked !== "type-list") return undefined;
  const types = fileTypesOf(settings).list();
  return types.map(([name, globs]) => `${name}: ${globs.join(", ")}\n`).join("");
}

function listFiles(settings: Settings, paths: string[], output: Output): number {
  const plan = makePlan(settings, paths);
  const messages = new Messages(plan);
  const files = new Files(plan, paths, messages);
  const printer = new PathPrinter(plan, output);
  for (let file; (file = files.next()) !== undefined && !plan.quiet;) {
    printer.set(nameOf(file));
    printer.printLinked();
    output.byte(plan.nullAfterPath ? 0 : 10);
    if (plan.isLineBuffered) output.flush();
  }
  return exitStatus(files.count > 0, plan.quiet, messages);
}

async function search(settings: Settings, operands: string[], output: Output): Promise<number> {
  const startedAt = process.uptime();
  const { patterns, paths } = readOperands(settings, operands);
  const plan = makePlan(settings, paths);
  const messages = new Messages(plan);
  const files = new Files(plan, paths, messages);
  if (plan.maxCount === 0 || (patterns.length === 0 && !plan.invert)) return NO_MATCH;
  const run = new Run(plan, compile(patterns, plan), files, output, messages);
  await run.searchAll();
  if (paths.length === 0 && files.count === 0) {
    messages.fail("No files were searched, as the filters left none. --debug says why.");
  }
  if (plan.stats) {
    const describe = plan.mode === "json" ? summaryMessage : describeTotals;
    output.text(describe(run.search.totals, 1000 * (process.uptime() - startedAt)));
  }
  return exitStatus(run.search.hasSucceeded, plan.quiet, messages);
}

function exitStatus(hasSucceeded: boolean, isQuiet: boolean, { hasFailed }: Messages): number {
  if (hasSucceeded && (isQuiet || !hasFailed)) return SUCCESS;
  return hasFailed ? FAILURE : NO_MATCH;
}
