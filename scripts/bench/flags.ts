/** Reads a benchmark's command line. */

import { parseArgs, type ParseArgsConfig } from "node:util";
import { ScriptError } from "../support/programs.js";

/** `texts` name the flags that take a value, and `switches` those that do not. */
export function parseFlags<Text extends string, Switch extends string>(
  args: string[],
  texts: readonly Text[],
  switches: readonly Switch[],
  usage: string,
): Partial<Record<Text, string>> & Record<Switch, boolean> {
  const options: ParseArgsConfig["options"] = {};
  for (const name of texts) options[name] = { type: "string" };
  for (const name of switches) options[name] = { type: "boolean", default: false };
  try {
    return parseArgs({ args, options }).values as Record<Text, string> & Record<Switch, boolean>;
  } catch (error) {
    throw new ScriptError(`${(error as Error).message}\n\n${usage}`);
  }
}

/** Those of `available` that a list with commas names, or all of them if there is no list. */
export function chooseFrom<Name extends string>(
  available: Name[],
  list: string | undefined,
  flag: string,
): Name[] {
  const names = list?.split(",") ?? available;
  const unknown = names.find((name) => !available.includes(name as Name));
  if (unknown === undefined) return available.filter((name) => names.includes(name));
  throw new ScriptError(`${flag}: "${unknown}" is not one of ${available.join(", ")}`);
}
