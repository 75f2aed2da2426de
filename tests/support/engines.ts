/** Options that force searches onto one engine. */

import { readFileSync } from "node:fs";
import { inRoot } from "../../scripts/support/paths.js";
import type { Options } from "../../ts/entries/node.js";
import { SHORTCUTS } from "../../ts/regex/options.js";

const declarations = readFileSync(inRoot("crate/src/search/shortcuts.rs"), "utf8");

function bits(...names: string[]): number {
  return names.reduce((all, name) => {
    const found = new RegExp(`const ${name}: u32 = 1(?: << (\\d+))?;`).exec(declarations);
    if (found === null) throw new Error(`no shortcut is named ${name}`);
    return all | (1 << Number(found.at(1) ?? 0));
  }, 0);
}

function using(shortcuts: number, options: Options = {}): Options {
  return Object.assign({ [SHORTCUTS]: shortcuts }, options);
}

const pike = bits("DEFER_LIVENESS");
const dfa = pike | bits("DFA");
const warm = ~bits("COLD_START");

export const engines = {
  PikeVM: using(pike),
  liveness: using(0),
  backtracker: using(pike | bits("COLD_START", "BACKTRACK")),
  literals: using(pike | bits("LITERALS")),
  "lazy DFA": using(dfa),
  "one-pass DFA": using(dfa | bits("ONE_PASS")),
  "tagged DFA": using(dfa | bits("TAGGED")),
  "everything but literals": using(warm & ~bits("LITERALS")),
  everything: {},
  "everything, warm": using(warm),
  "everything, tiny cache": using(warm, { cacheLimit: 0 }),
} satisfies Record<string, Options>;
