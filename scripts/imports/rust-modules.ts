/**
 * Reads a crate's modules and the paths that each one names. It works on tokens, so that it needs no
 * compiler and sees the code of every `cfg` at once. Modules under `#[cfg(test)]` are left out.
 */

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface Module {
  /** From the crate's root, whose own path is empty. */
  path: string[];
  file: string;
  parent: Module | undefined;
  children: Map<string, Module>;
  /** What each name from a `use` stands for. */
  uses: Map<string, string[]>;
  /** The paths before each `::*`. */
  globs: string[][];
  /** The names of the items that it defines. */
  items: Set<string>;
  /** Every path in it, as it is written. */
  mentions: string[][];
}

const TOKEN = new RegExp(
  [
    /\/\/.*|\/\*[^]*?\*\//,
    /[bc]?r(#*)"[^]*?"\1|"(?:\\[^]|[^"\\])*"/,
    /'(?:\\.[^']*|[^'\\])'/u,
    /\w+|::|\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);
const ITEM_KEYWORDS = ["const", "enum", "fn", "static", "struct", "trait", "type", "union"];

/** `file` is the crate's lib.rs or main.rs. */
export function readCrate(file: string): Module {
  const root = newModule([], file, undefined);
  readBody(root, tokensOf(file), dirname(file));
  return root;
}

function newModule(path: string[], file: string, parent: Module | undefined): Module {
  const [children, uses] = [new Map<string, Module>(), new Map<string, string[]>()];
  return { path, file, parent, children, uses, globs: [], items: new Set(), mentions: [] };
}

/** Last first, so that `pop` takes the next one. */
function tokensOf(file: string): string[] {
  const tokens = readFileSync(file, "utf8").match(TOKEN) ?? [];
  return tokens.filter((token) => !/^\/[/*]/.test(token)).reverse();
}

/** Reads up to the module's closing brace. `folder` holds the files of its children. */
function readBody(module: Module, tokens: string[], folder: string): void {
  let depth = 0;
  /** What has been read of the current item, such as its attributes. */
  let head = "";
  for (let token; depth >= 0 && (token = tokens.pop()) !== undefined;) {
    if (token === "{") depth++;
    else if (token === "}") depth--;
    else if (token === "mod") readChild(module, tokens, folder, head);
    else if (token === "use") readUseTree(module, tokens, []);
    else if (ITEM_KEYWORDS.includes(token) && depth === 0) module.items.add(tokens.at(-1) ?? "");
    else if (isName(token) && tokens.at(-1) === "::") module.mentions.push(readPath(token, tokens));
    head = ["{", "}", ";", "mod"].includes(token) ? "" : head + token;
  }
}

function readChild(parent: Module, tokens: string[], folder: string, head: string): void {
  const name = tokens.pop() ?? "";
  const isInline = tokens.pop() === "{";
  const own = join(folder, name);
  const given = /#\[path="(.*?)"\]/.exec(head)?.[1];
  const usual = existsSync(`${own}.rs`) ? `${own}.rs` : join(own, "mod.rs");
  const file = given === undefined ? usual : join(dirname(parent.file), given);
  const child = newModule([...parent.path, name], isInline ? parent.file : file, parent);
  readBody(child, isInline ? tokens : tokensOf(file), given === undefined ? own : dirname(file));
  if (!head.includes("#[cfg(test)]")) parent.children.set(name, child);
}

function readPath(first: string, tokens: string[]): string[] {
  const path = [first];
  while (tokens.at(-1) === "::" && isName(tokens.at(-2))) path.push(tokens.splice(-2)[0]);
  return path;
}

/** Reads `a::b`, `a::b as c`, `a::*` or `a::{…}`. */
function readUseTree(module: Module, tokens: string[], prefix: string[]): void {
  const take = (token: string) => tokens.at(-1) === token && tokens.pop() !== undefined;
  const written = isName(tokens.at(-1)) ? readPath(tokens.pop() ?? "", tokens) : [];
  const path = [...prefix, ...written].filter((name, index) => index === 0 || name !== "self");
  take("::");
  if (take("{")) {
    do readUseTree(module, tokens, path);
    while (take(","));
    take("}");
  } else if (take("*")) {
    module.globs.push(path);
    module.mentions.push(path);
  } else if (written.length > 0) {
    module.uses.set((take("as") ? tokens.pop() : path.at(-1)) ?? "", path);
    module.mentions.push(path);
  }
}

function isName(token = ""): boolean {
  return /^\w+$/.test(token);
}
