/** The engine's messages name the options of the library, which the user of a command cannot set. */

type Change = readonly [ofLibrary: string, ofCommand: string];

/** No command has a flag for these. */
const DROPPED: Change[] = [
  [", or raise `nestLimit` (to 1000 at most)", ""],
  [", or set `octal`", ""],
  [", or raise backtrackLimit", ""],
  [", which is the lineLimit", ""],
];

/** `changes` are the command's own. */
export function reworded(message: string, changes: readonly Change[]): string {
  return [...changes, ...DROPPED].reduce((text, [from, to]) => text.replace(from, to), message);
}
