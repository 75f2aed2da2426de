/** The session as a command line: `linrex`, or `linrex-grep` for the POSIX dialects. */

import { isOn, type Session, type Switch } from "../state/session.js";
import type { Query } from "../state/store.js";
import { fitsShell, shellWord } from "./quote.js";

export interface Command {
  /** `undefined` if no command can do this search. */
  line: string | undefined;
  /** Where the command cannot do as the page does. */
  caveats: string[];
  /** The options that it has no flag for. */
  dropped: Switch[];
}

type Flags = Partial<Record<Switch, string>>;

const GREP_FLAGS: Flags = { caseInsensitive: "-i", wholeWord: "-w", wholeLine: "-x" };
const LINREX_FLAGS: Flags = { smartCase: "-S", ...GREP_FLAGS, literal: "-F" };
const INLINE_FLAGS: Flags = { ignoreWhitespace: "x", swapGreed: "U" };

export function commandFor(query: Query, session: Session): Command {
  const { syntax = "rust" } = query.options;
  const command = syntax.startsWith("posix") ? grep(query, session) : linrex(query, session);
  const { words, caveats, dropped } = command;
  const scope = [session.invert && "-v", session.context > 0 && `-C${session.context}`];
  const all = [...words, ...scope].filter((word) => typeof word === "string");
  if (all.every(fitsShell)) return { line: all.map(shellWord).join(" "), caveats, dropped };
  const why = "A command line cannot hold a NUL or a lone surrogate. Write it as an escape.";
  return { line: undefined, caveats: [why], dropped: [] };
}

type Draft = Omit<Command, "line"> & { words: (string | false)[] };

function flagsOn({ options }: Query, flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, flag]) =>
    isOn(options, name as Switch) ? flag : [],
  );
}

function linrex(query: Query, session: Session): Draft {
  const { tool, replacement } = session;
  const { patterns, options } = query;
  const inline = isOn(options, "literal") ? "" : flagsOn(query, INLINE_FLAGS).join("");
  const acrossLines =
    isOn(options, "dotAll") ||
    patterns.some(
      (pattern) => pattern.includes("\\n") || (!inline.includes("x") && pattern.includes("\n")),
    );
  const isForeign = options.syntax === "re2" || options.syntax === "ecmascript";
  return {
    words: [
      "linrex",
      (options.syntax === "perl" || options.syntax === "ecmascript") && "-P",
      ...flagsOn(query, LINREX_FLAGS),
      isOn(session.options, "crlf") && "--crlf",
      !isOn(options, "unicode") && "--no-unicode",
      acrossLines && "-U",
      isOn(options, "dotAll") && "--multiline-dotall",
      ...(tool === "replace" ? ["-r", replacement] : []),
      ...patterns.flatMap((pattern) => ["-e", inline ? `(?${inline})${pattern}` : pattern]),
    ],
    caveats: isForeign
      ? [
          `The command lacks this dialect, and reads the pattern as ${options.syntax === "re2" ? "Rust" : "Perl"}, which is the nearest.`,
        ]
      : [],
    dropped: (["longest", "octal"] as const).filter((name) => isOn(options, name)),
  };
}

function grep(query: Query, { tool }: Session): Draft {
  const { patterns, options } = query;
  const dialect = options.syntax === "posix-basic" ? "-G" : "-E";
  const caveats = [
    tool === "replace" && "grep does not replace.",
    patterns.some((pattern) => pattern.includes("\n")) && "grep takes each line for a pattern.",
  ];
  const lacking = ["smartCase", "dotAll", "crlf", "swapGreed", "ignoreWhitespace"] as const;
  return {
    words: [
      ...(isOn(options, "unicode") ? [] : ["env", "LC_ALL=C"]),
      "linrex-grep",
      "-rn",
      isOn(options, "literal") ? "-F" : dialect,
      ...flagsOn(query, GREP_FLAGS),
      ...patterns.flatMap((pattern) => ["-e", pattern]),
    ],
    caveats: caveats.filter((caveat) => caveat !== false),
    dropped: lacking.filter((name) => isOn(options, name)),
  };
}
