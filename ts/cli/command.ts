/** The description of a command, from which its parser, help, manual page and completions follow. */

export interface Flag<Settings> {
  /** Without its dashes, as are the other names. */
  readonly long?: string;
  /** Each character is a short name. */
  readonly short?: string;
  readonly aliases?: readonly string[];
  /** The long name that calls `undo`. It takes no value. */
  readonly negation?: string;
  /** What the help calls its value, if it takes one. `FILE` and `COMMAND` are completed as such. */
  readonly value?: string;
  /** The value counts only if it is attached, as in `--color=never`. */
  readonly isValueOptional?: boolean;
  /** Values for a shell to offer. Checking is up to `apply`. */
  readonly choices?: readonly string[];
  /** One short sentence. */
  readonly summary: string;
  /** What `--help` and the manual page add. A blank line divides paragraphs. */
  readonly details?: string;
  /** `value` is empty if there is none. `name` is the flag as it was spelt, such as `-h`. */
  readonly apply: (settings: Settings, value: string, name: string) => void;
  readonly undo?: (settings: Settings) => void;
}

export interface FlagGroup<Settings> {
  readonly title: string;
  readonly flags: readonly Flag<Settings>[];
}

export interface Command<Settings> {
  readonly name: string;
  /** A phrase in lower case, such as "search files for lines that match". */
  readonly purpose: string;
  /** What may follow the name. */
  readonly usage: readonly string[];
  readonly introduction: string;
  readonly groups: readonly FlagGroup<Settings>[];
  /** What follows the flags in `--help` and the manual page. */
  readonly sections: readonly { readonly title: string; readonly text: string }[];
  /**
   * Whose rules and messages the parser follows. With `gnu`, a long name may be cut to any
   * unambiguous prefix. With `ripgrep`, `-e=x` means `-e x`.
   */
  readonly style: "ripgrep" | "gnu";
  /** Takes a run of digits among short flags, as in `-15`. */
  readonly applyNumber?: (settings: Settings, digits: string) => void;
}

export function flagsOf<Settings>(command: Command<Settings>): Flag<Settings>[] {
  return command.groups.flatMap((group) => group.flags);
}

export function shortNamesOf(flag: Flag<never>): string[] {
  return Array.from(flag.short ?? "");
}

/** Without the negation. */
export function longNamesOf(flag: Flag<never>): string[] {
  return [...(flag.long === undefined ? [] : [flag.long]), ...(flag.aliases ?? [])];
}
