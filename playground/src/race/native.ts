/** The browser's own `RegExp`, set to the same search as nearly as its flags allow. */

import { isOn, type Switch } from "../state/session.js";
import type { Query } from "../state/store.js";

export interface NativePattern {
  source: string;
  flags: string;
}

const FLAGS = [
  ["caseInsensitive", "i"],
  ["multiLine", "m"],
  ["dotAll", "s"],
] as const;
const UNMATCHED: Switch[] = ["ignoreWhitespace", "smartCase", "swapGreed", "longest"];

/** The options that are on, and that `RegExp` has no flag for. */
export function unmatchedOptions({ options }: Query): Switch[] {
  return UNMATCHED.filter((name) => isOn(options, name));
}

/** The patterns go over as they are written. Whether they mean the same there is for the race to show. */
export function nativePatterns({ patterns, options }: Query): NativePattern[] {
  const sources = patterns.map((pattern) => (isOn(options, "literal") ? quote(pattern) : pattern));
  let source = sources.length > 1 ? sources.map((one) => `(?:${one})`).join("|") : sources[0];
  if (isOn(options, "wholeLine")) source = `(?<![^\\n])(?:${source})(?![^\\n])`;
  else if (isOn(options, "wholeWord")) source = `(?<!\\w)(?:${source})(?!\\w)`;
  const flags = `g${FLAGS.map(([name, flag]) => (isOn(options, name) ? flag : "")).join("")}`;
  if (!isOn(options, "unicode")) return [{ source, flags }];
  // Under `u`, RegExp refuses harmless escapes that other dialects take, such as `\-`.
  const fallback = options.syntax === "ecmascript" ? [] : [{ source, flags }];
  return [{ source, flags: `${flags}u` }, ...fallback];
}

function quote(text: string): string {
  return Array.from(text, (char) => ("\\^$.*+?()[]{}|".includes(char) ? `\\${char}` : char)).join(
    "",
  );
}
