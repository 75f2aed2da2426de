/** The command `linrex`: prints the lines that match, as ripgrep does when its output is piped. */

import { readFileSync, statSync } from "node:fs";
import { isatty } from "node:tty";
import { getSystemErrorMap } from "node:util";
import { help, parseArguments, type Request } from "./arguments.js";
import { complain, OutputError, print } from "./io.js";
import { LineMatcher } from "./line-matcher.js";
import { searchFile, STANDARD_INPUT } from "./search.js";

const [SUCCESS, NO_MATCH, FAILURE] = [0, 1, 2];
/** ripgrep maps up to this many named files into memory, and then looks less hard for NUL. */
const MAX_MAPPED_FILES = 10;

function run(request: Request): number {
  if (request.switches.has("help") || request.switches.has("version")) {
    print(Buffer.from(request.switches.has("help") ? help() : `linrex ${version()}\n`));
    return SUCCESS;
  }
  const matcher = new LineMatcher(request);
  if (request.paths.length === 0 && isatty(0)) {
    throw new Error("name a file to search, or - for standard input");
  }
  const paths = request.paths.length > 0 ? request.paths : [STANDARD_INPUT];
  const style = {
    counts: request.switches.has("count"),
    numbersLines: request.switches.has("line-number"),
    namesFiles: paths.length > 1,
    isMapped: paths.length <= MAX_MAPPED_FILES && paths.every(isRegularFile),
  };
  let [hasMatched, hasFailed] = [false, false];
  for (const path of paths) {
    try {
      hasMatched = searchFile(path, matcher, style) || hasMatched;
    } catch (error) {
      if (error instanceof OutputError) throw error;
      complain(`${path}: ${describe(error)}`);
      hasFailed = true;
    }
  }
  return hasFailed ? FAILURE : hasMatched ? SUCCESS : NO_MATCH;
}

function isRegularFile(path: string): boolean {
  try {
    return path !== STANDARD_INPUT && statSync(path).isFile();
  } catch {
    return false;
  }
}

function version(): string {
  const manifest = readFileSync(`${import.meta.dirname}/../../package.json`, "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

function describe(error: unknown): string {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  const cause = code === "EISDIR" ? "is a directory" : getSystemErrorMap().get(errno)?.[1];
  if (cause === undefined) return message;
  return `${cause[0].toUpperCase()}${cause.slice(1)} (os error ${-errno})`;
}

try {
  process.exitCode = run(parseArguments(process.argv.slice(2)));
} catch (error) {
  if (!(error instanceof OutputError && error.isClosedPipe)) {
    complain(describe(error));
    process.exitCode = FAILURE;
  }
}
