/** Reads `--hyperlink-format`, and writes the OSC 8 sequences that make a path a link. */

import { realPath } from "../../../node/listing.js";
import { toOsBytes } from "../../../node/os-text.js";
import { consistsOf, DIGITS, LETTERS } from "../../characters.js";
import { readChoice } from "../values.js";

const VARIABLES = ["path", "line", "column", "host", "wslprefix"] as const;

export type LinkPart = string | { readonly variable: (typeof VARIABLES)[number] };

export const LINK_END = Buffer.from("\x1b]8;;\x1b\\");

const editor = (scheme: string): string => `${scheme}://file{path}:{line}:{column}`;
const opener = (scheme: string): string =>
  `${scheme}://open?url=file://{path}&line={line}&column={column}`;

export const LINK_ALIASES: Readonly<Record<string, string>> = {
  default: process.platform === "win32" ? "file://{path}" : "file://{host}{path}",
  none: "",
  cursor: editor("cursor"),
  file: "file://{host}{path}",
  "grep+": "grep+://{path}:{line}",
  kitty: "file://{host}{path}#{line}",
  macvim: opener("mvim"),
  textmate: opener("txmt"),
  vscode: editor("vscode"),
  "vscode-insiders": editor("vscode-insiders"),
  vscodium: editor("vscodium"),
};

export function readLinkFormat(text: string): LinkPart[] {
  const format = Object.hasOwn(LINK_ALIASES, text) ? LINK_ALIASES[text] : text;
  if (format === "") return [];
  const parts = splitFormat(format);
  if (!uses(parts, "path")) {
    throw new Error(`a format needs {path}, or is one of ${Object.keys(LINK_ALIASES).join(", ")}`);
  }
  if (uses(parts, "column") && !uses(parts, "line")) throw new Error("{column} needs {line}");
  if (!consistsOf(format.slice(0, Math.max(0, format.indexOf(":"))), `${LETTERS}${DIGITS}+-.`)) {
    throw new Error("a format must begin with the scheme of a URL, such as file:");
  }
  return parts;
}

/** A doubled brace stands for itself. */
function splitFormat(format: string): LinkPart[] {
  const parts: LinkPart[] = [];
  for (let at = 0; at < format.length; at++) {
    const char = format[at];
    if (char !== "{" && char !== "}") parts.push(char);
    else if (format[at + 1] === char) parts.push(format[++at]);
    else {
      const close = format.indexOf("}", at);
      if (close <= at) throw new Error(`a '${char}' has no partner; double it to mean itself`);
      parts.push({ variable: readChoice(format.slice(at + 1, close), VARIABLES) });
      at = close;
    }
  }
  return parts;
}

export function uses(parts: readonly LinkPart[], variable: (typeof VARIABLES)[number]): boolean {
  return parts.some((part) => typeof part !== "string" && part.variable === variable);
}

/** Fills in the variables that are the same for every file. */
export function withMachine(parts: readonly LinkPart[], hostnameCommand: string): LinkPart[] {
  const distribution = process.env.WSL_DISTRO_NAME;
  return parts.map((part) => {
    if (typeof part === "string") return part;
    if (part.variable === "host") return hostname(hostnameCommand);
    if (part.variable === "wslprefix") return distribution ? `wsl$/${distribution}` : "";
    return part;
  });
}

function hostname(command: string): string {
  if (command !== "") {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const { status, stdout } = spawnSync(command, { encoding: "utf8" });
    if (status === 0 && stdout.trim() !== "") return stdout.trim();
  }
  return process.getBuiltinModule("node:os").hostname();
}

/** The absolute path as a URL has it, or `undefined` if there is no such file. */
export function linkTarget(path: string): string | undefined {
  let real = realPath(path);
  if (real === undefined) return undefined;
  if (process.platform === "win32") real = `/${real.replaceAll("\\", "/")}`;
  return Array.from(real, (char) => {
    if (char >= "\x80" || `${LETTERS}${DIGITS}/:-._~`.includes(char)) return char;
    return `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  }).join("");
}

export function linkStart(
  parts: readonly LinkPart[],
  values: { path: string; line: number; column: number },
): Uint8Array {
  let url = "";
  for (const part of parts) {
    url += typeof part === "string" ? part : String(values[part.variable as keyof typeof values]);
  }
  return toOsBytes(`\x1b]8;;${url}\x1b\\`);
}
