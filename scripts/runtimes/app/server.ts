/** Uses every entry, as a program that has Node's modules can. The working folder has notes/menu.txt. */

import { RegexError } from "linrex";
import { searchPaths } from "linrex/node";
import { tryAll } from "./all.js";
import { tryEncodings } from "./encodings.js";

export async function tryOnServer(): Promise<object> {
  return {
    ...(await tryAll()),
    encodings: await tryEncodings(),
    files: await linesInNotes("caf."),
    // It would be another class if a bundle held two copies of the library.
    sharesClasses: await linesInNotes("a(").catch((error: unknown) => error instanceof RegexError),
  };
}

async function linesInNotes(pattern: string): Promise<string[]> {
  const lines: string[] = [];
  for await (const event of searchPaths(pattern, ["notes"]))
    if (event.type === "match") lines.push(event.text);
  return lines;
}
