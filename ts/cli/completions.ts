/** Writes the scripts with which shells complete a command's flags and their values. */

import { withBackslashes } from "./characters.js";
import { type Command, type Flag, flagsOf, longNamesOf, shortNamesOf } from "./command.js";

/** A flag or its negation, with its names as they are typed. */
type Option = Pick<Flag<never>, "value" | "isValueOptional" | "choices" | "summary"> & {
  readonly names: string[];
};

const SHELLS = { bash, zsh, fish, powershell };

export type Shell = keyof typeof SHELLS;

export function completions(command: Command<never>, shell: Shell): string {
  const options = flagsOf(command).flatMap((flag): Option[] => {
    const names = shortNamesOf(flag).map((short) => `-${short}`);
    names.push(...longNamesOf(flag).map((long) => `--${long}`));
    const option = { ...flag, names };
    if (flag.negation === undefined) return [option];
    return [option, { names: [`--${flag.negation}`], summary: `Undo --${flag.long ?? ""}.` }];
  });
  return SHELLS[shell](command.name, options);
}

function bash(name: string, options: Option[]): string {
  const complete = `_${name.replaceAll("-", "_")}`;
  const offer = (source: string): string => `COMPREPLY=($(compgen ${source} -- "$word"))`;
  const cases = options.flatMap(({ names, value, choices }) => {
    if (choices === undefined && value !== "COMMAND") return [];
    const source = choices === undefined ? "-c" : `-W ${quote(choices.join(" "))}`;
    return `    ${names.join("|")}) ${offer(source)}; return ;;\n`;
  });
  return `${complete}() {
  local word=\${COMP_WORDS[COMP_CWORD]} flag=\${COMP_WORDS[COMP_CWORD-1]}
  # Bash splits --flag=value into three words.
  [[ $word == = ]] && word=
  [[ $flag == = ]] && flag=\${COMP_WORDS[COMP_CWORD-2]}
  COMPREPLY=()
  case $flag in
${cases.join("")}  esac
  if [[ $word == -* ]]; then
    ${offer(`-W ${quote(options.flatMap(({ names }) => names).join(" "))}`)}
  fi
}
complete -F ${complete} -o bashdefault -o default ${name}
`;
}

function zsh(name: string, options: Option[]): string {
  const specs = options.flatMap(({ names, value, isValueOptional, choices, summary }) => {
    const about = `[${withBackslashes(summary, "\\[]:")}]`;
    if (value === undefined) return names.map((flag) => `*${flag}${about}`);
    const others = { FILE: "_files", COMMAND: "_command_names -e" }[value] ?? " ";
    const action = choices === undefined ? others : `(${choices.join(" ")})`;
    const [short, long, colon] = isValueOptional ? ["-", "=-", "::"] : ["+", "=", ":"];
    return names.map(
      (flag) => `*${flag}${flag.startsWith("--") ? long : short}${about}${colon}${value}:${action}`,
    );
  });
  return `#compdef ${name}

_${name}() {
  _arguments -s -S \\
${specs.map((spec) => `    ${quote(spec)} \\\n`).join("")}    '*:pattern or path:_files'
}

# This file works both in a folder of $fpath and when it is sourced.
if [[ $funcstack[1] == _${name} ]]; then _${name} "$@"; else compdef _${name} ${name}; fi
`;
}

function fish(name: string, options: Option[]): string {
  const text = (words: string): string => `'${withBackslashes(words, "\\'")}'`;
  const lines = options.map(({ names, value, isValueOptional, choices, summary }) => {
    const words = names.map((flag) =>
      flag.startsWith("--") ? `-l ${flag.slice(2)}` : `-s ${flag.slice(1)}`,
    );
    if (value !== undefined && !isValueOptional) words.push(value === "FILE" ? "-r -F" : "-x");
    if (choices !== undefined) words.push(`-a ${text(choices.join(" "))}`);
    if (value === "COMMAND") words.push("-a '(__fish_complete_command)'");
    return `complete -c ${name} ${words.join(" ")} -d ${text(summary)}\n`;
  });
  return lines.join("");
}

function powershell(name: string, options: Option[]): string {
  const text = (words: string): string => `'${words.replaceAll("'", "''")}'`;
  const rows = options.flatMap(({ names, summary }) =>
    names.map((flag) => `    ,@(${text(flag)}, ${text(summary)})\n`),
  );
  return `Register-ArgumentCompleter -Native -CommandName ${text(name)} -ScriptBlock {
  param($word)
  if (-not $word.StartsWith('-')) { return }
  @(
${rows.join("")}  ) | Where-Object { $_[0].StartsWith($word) } | ForEach-Object {
    [System.Management.Automation.CompletionResult]::new($_[0], $_[0], 'ParameterName', $_[1])
  }
}
`;
}

/** For a POSIX shell. */
function quote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
