/** Reads the command line, after the arguments in the configuration file. */

import { readFileSync } from "node:fs";
import { describeOsError } from "../../node/os-error.js";
import { toOsPath } from "../../node/os-text.js";
import { savedLines } from "../../node/saved-text.js";
import { parseArguments, UsageError } from "../parse.js";
import { complain } from "../process.js";
import { command } from "./command.js";
import { Settings } from "./settings.js";

export interface Request {
  readonly settings: Settings;
  readonly operands: string[];
}

export function readArguments(args: readonly string[]): Request {
  const request = parse(args);
  const { question, readsConfig, messages } = request.settings;
  const path = process.env.LINREX_CONFIG_PATH;
  if (!path || !readsConfig || question !== undefined) return request;
  try {
    return parse([...readConfig(path), ...args]);
  } catch (error) {
    // The command line has parsed on its own, so the file is at fault.
    if (error instanceof UsageError) throw new UsageError(`${path}: ${error.message}`);
    const cause = describeOsError(error);
    if (messages) complain(command.name, `cannot read LINREX_CONFIG_PATH: ${path}: ${cause}`);
    return request;
  }
}

function parse(args: readonly string[]): Request {
  const settings = new Settings();
  return { settings, operands: parseArguments(command, args, settings) };
}

function readConfig(path: string): string[] {
  return savedLines(readFileSync(toOsPath(path)))
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"));
}
