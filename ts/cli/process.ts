/** What a command learns from its process, and its messages to the user. */

import { fstatSync, readFileSync, statSync } from "node:fs";
import { fromOsBytes, toOsBytes } from "../node/os-text.js";
import { STDERR, STDIN, write } from "./blocking.js";

/** The arguments. Node has put U+FFFD for bytes that are not UTF-8, but Linux still has them. */
export function commandLine(): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes("\ufffd"))) return args;
  try {
    const all = fromOsBytes(readFileSync("/proc/self/cmdline")).split("\0");
    const exact = all.slice(-args.length - 1, -1);
    // Setting the process's title overwrites them.
    return exact.every((arg, at) => toOsBytes(arg).toString() === args[at]) ? exact : args;
  } catch {
    return args;
  }
}

export function isTerminal(file: number): boolean {
  try {
    const status = fstatSync(file);
    // node:tty takes milliseconds to load.
    if (!status.isCharacterDevice() || status.rdev === nullDevice()) return false;
    return process.getBuiltinModule("node:tty").isatty(file);
  } catch {
    return false;
  }
}

function nullDevice(): number | undefined {
  return process.platform === "win32"
    ? undefined
    : statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
}

/** Whether something is piped or redirected to standard input. */
export function hasInput(): boolean {
  try {
    const status = fstatSync(STDIN);
    return status.isFile() || status.isFIFO() || status.isSocket();
  } catch {
    return false;
  }
}

export function complain(command: string, message: string): void {
  try {
    write(STDERR, toOsBytes(`${command}: ${message}\n`));
  } catch {
    // There is nowhere left to say so.
  }
}
