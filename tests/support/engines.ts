/** Options that force searches onto one engine. */

import { Shortcut } from "../../ts/abi/index.js";
import type { Options } from "../../ts/entries/index.js";
import { SHORTCUTS } from "../../ts/regex/options.js";

export function using(shortcuts: number, options: Options = {}): Options {
  return Object.assign({ [SHORTCUTS]: shortcuts }, options);
}

const pike = Shortcut.DeferLiveness;
const dfa = pike | Shortcut.Dfa;
const warm = ~Shortcut.ColdStart;

export const engines = {
  PikeVM: using(pike),
  liveness: using(0),
  backtracker: using(pike | Shortcut.ColdStart | Shortcut.Backtrack),
  literals: using(pike | Shortcut.Literals),
  "lazy DFA": using(dfa),
  "one-pass DFA": using(dfa | Shortcut.OnePass),
  "tagged DFA": using(dfa | Shortcut.Tagged),
  "UTF-16 DFA": using(pike | Shortcut.Utf16Dfa),
  "UTF-16 DFA with skips": using(pike | Shortcut.Utf16Dfa | Shortcut.Accelerate),
  "everything but the UTF-16 DFA": using(warm & ~Shortcut.Utf16Dfa),
  "string list": using(pike | Shortcut.StringList),
  "everything but literals": using(warm & ~Shortcut.Literals),
  everything: {},
  "everything, warm": using(warm),
  "everything, sets in parts": using(~Shortcut.DeferSplit),
  "everything, tiny cache": using(warm, { cacheLimit: 0 }),
} satisfies Record<string, Options>;
