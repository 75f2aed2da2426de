import { join, resolve } from "node:path";

/** The checkout. */
export const root = resolve(import.meta.dirname, "../..");

export function inRoot(...parts: string[]): string {
  return join(root, ...parts);
}

/** Where the user typed the command: npm moves to the checkout before it runs a script. */
export const callerFolder = process.env.INIT_CWD ?? process.cwd();
