/** Writes a command's help and manual page. */

import { readFileSync } from "node:fs";
import { type Command, type Flag, longNamesOf, shortNamesOf } from "./command.js";

const WIDTH = 80;
const SUMMARY_COLUMN = 30;
const DETAILS_COLUMN = 8;

export function version(): string {
  // The bundles of the commands lie two folders below the package's root.
  const manifest = readFileSync(`${import.meta.dirname}/../../package.json`, "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

/** A line for each flag. */
export function shortHelp(command: Command<never>): string {
  return help(command, [], (flag) => {
    const names = `  ${namesOf(flag, longNamesOf(flag).slice(0, 1))}  `;
    const summary = wrap(flag.summary, SUMMARY_COLUMN);
    return names.length > SUMMARY_COLUMN
      ? `${names.trimEnd()}\n${summary}`
      : names + summary.slice(names.length);
  });
}

export function longHelp(command: Command<never>): string {
  const sections = command.sections.map(({ title, text }) => `${title}:\n${wrap(text, 2)}`);
  return help(
    command,
    sections,
    (flag) => `\n  ${namesOf(flag)}\n${wrap(fullText(flag), DETAILS_COLUMN)}`,
  );
}

function help(
  { name, usage, introduction, groups }: Command<never>,
  sections: string[],
  describe: (flag: Flag<never>) => string,
): string {
  return [
    usage.map((line, index) => `${index === 0 ? "Usage:" : "      "} ${name} ${line}\n`).join(""),
    wrap(introduction, 0),
    ...groups.map(({ title, flags }) => `${title}:\n${flags.map(describe).join("")}`),
    ...sections,
  ].join("\n");
}

/** In roff, for `man`. */
export function manualPage(command: Command<never>): string {
  const { name, purpose, usage, introduction, groups, sections } = command;
  const paragraphs = (text: string, divider: string): string =>
    text.split("\n\n").map(roff).join(`\n${divider}\n`);
  return [
    `.TH ${roff(name.toUpperCase())} 1 "" "linrex ${version()}" "User Commands"`,
    `.SH NAME\n${roff(name)} \\- ${roff(purpose)}`,
    `.SH SYNOPSIS\n${usage.map((line) => `\\fB${roff(name)}\\fP ${roff(line)}`).join("\n.br\n")}`,
    `.SH DESCRIPTION\n${paragraphs(introduction, ".PP")}`,
    ".SH OPTIONS",
    ...groups.flatMap(({ title, flags }) => [
      `.SS ${roff(title)}`,
      ...flags.map(
        (flag) => `.TP\n\\fB${roff(namesOf(flag))}\\fP\n${paragraphs(fullText(flag), ".IP")}`,
      ),
    ]),
    ...sections.map(({ title, text }) => `.SH ${title.toUpperCase()}\n${paragraphs(text, ".PP")}`),
    "",
  ].join("\n");
}

function namesOf(flag: Flag<never>, longs = longNamesOf(flag)): string {
  const names = [...shortNamesOf(flag).map((s) => `-${s}`), ...longs.map((l) => `--${l}`)];
  if (flag.value === undefined) return names.join(", ");
  const value = `${longs.length > 0 ? "=" : " "}${flag.value}`;
  return names.join(", ") + (flag.isValueOptional ? `[${value}]` : value);
}

function fullText({ summary, details, negation }: Flag<never>): string {
  const undoing = negation === undefined ? [] : [`--${negation} undoes this.`];
  return [summary].concat(details ?? [], undoing).join(" ");
}

function wordsOf(paragraph: string): string[] {
  return paragraph.replaceAll("\n", " ").split(" ").filter(Boolean);
}

function wrap(text: string, indent: number): string {
  const wrapParagraph = (paragraph: string): string => {
    const lines: string[] = [];
    for (const word of wordsOf(paragraph)) {
      const last = lines.length - 1;
      if (last >= 0 && indent + lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
      else lines.push(word);
    }
    return lines.map((line) => `${" ".repeat(indent)}${line}\n`).join("");
  };
  return text.split("\n\n").map(wrapParagraph).join("\n");
}

/** One line of text. roff takes a line that begins with a dot for a request. */
function roff(paragraph: string): string {
  const text = wordsOf(paragraph)
    .join(" ")
    .replaceAll("\\", "\\e")
    .replaceAll("-", "\\-")
    .replaceAll("'", "\\(aq");
  return text.startsWith(".") ? `\\&${text}` : text;
}
