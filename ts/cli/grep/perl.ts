/**
 * In a UTF-8 locale, `grep -P` matches characters, but its `\w`, `\d`, `\s`, `\b` and `[:alpha:]` are
 * ASCII. That is our Perl syntax without `unicode`, which however also turns off `\p` and the cases
 * of other letters. So the option is dropped only where the patterns need the one and not the other.
 */

import { Regex } from "../../regex/regex.js";
import type { Settings } from "./settings.js";

/** These skip each other escape, so that `\\w` is no class. */
const ASCII_CLASS = String.raw`^(?:[^\\]|\\.)*(?:\\[wWdDsSbB]|\[:)`;
const UNICODE_CLASS = String.raw`^(?:[^\\]|\\.)*\\[pPhHvVR]`;
const CASELESS_FLAG = String.raw`\(\?[\^a-zA-Z]*i`;
const BEYOND_ASCII = String.raw`[^\x00-\x7F]|\\[xNo0-9]`;

export function canUseAsciiClasses(patterns: readonly string[], settings: Settings): boolean {
  const have = (feature: string): boolean => {
    const regex = new Regex(feature, { dotAll: true });
    return patterns.some((pattern) => regex.isMatch(pattern));
  };
  if (!settings.matchesWords && !have(ASCII_CLASS)) return false;
  const foldsBeyondAscii = (settings.ignoresCase || have(CASELESS_FLAG)) && have(BEYOND_ASCII);
  return !foldsBeyondAscii && !have(UNICODE_CLASS);
}
