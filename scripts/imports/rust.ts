/** Checks the direction of imports in Rust. A re-exported item counts as in the module that defines it. */

import { existsSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { againstOrder, cyclesIn, type Edge, type Order } from "./graph.js";
import { type Module, readCrate } from "./rust-modules.js";

/** Describes each cycle between sibling modules, and each import against the order. */
export function checkRust(checkout: string, order: Order): string[] {
  const crates = new Set([...Object.keys(order), ...cratesIn(checkout, "crate")]);
  return [...crates].flatMap((crate) => {
    const file = rootFileOf(join(checkout, crate));
    if (file === undefined) return [`${crate} is in the declared order, but is no crate`];
    const root = readCrate(file);
    const edges = modulesIn(root).flatMap((module) => edgesFrom(module, checkout));
    const names = [...root.children.keys()];
    const misplaced = crate in order ? againstOrder(crate, order[crate], names, edges) : [];
    return [...misplaced, ...cyclesIn(edges)];
  });
}

function cratesIn(checkout: string, folder: string): string[] {
  const inner = readdirSync(join(checkout, folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== "target")
    .flatMap(({ name }) => cratesIn(checkout, `${folder}/${name}`));
  return rootFileOf(join(checkout, folder)) ? [folder, ...inner] : inner;
}

function rootFileOf(crate: string): string | undefined {
  return ["src/lib.rs", "src/main.rs"].map((file) => join(crate, file)).find(existsSync);
}

function modulesIn(module: Module): Module[] {
  return [module, ...[...module.children.values()].flatMap(modulesIn)];
}

/** An import of `a::c::y` in `a::b::x` is an edge between the siblings `a::b` and `a::c`. */
function edgesFrom(module: Module, checkout: string): Edge[] {
  return module.mentions.flatMap((mention) => {
    const target = resolve(module, mention)?.module.path ?? [];
    const fork = module.path.findIndex((name, depth) => name !== target[depth]);
    // A module and its descendants may import each other.
    if (fork < 0 || fork === target.length) return [];
    const [from, to] = [module.path, target].map((path) => path.slice(0, fork + 1).join("::"));
    return [{ from, to, where: `${relative(checkout, module.file)} uses ${mention.join("::")}` }];
  });
}

/** A module itself, or an item that it defines. */
interface Target {
  module: Module;
  isItem: boolean;
}

/** `undefined` for what lies outside the crate. `open` has the look-ups under way, as globs can loop. */
function resolve(from: Module, path: string[], open: string[] = []): Target | undefined {
  let target: Target = { module: from, isItem: false };
  for (const [index, name] of path.entries()) {
    const found = lookUp(target.module, name, open);
    // An item that a macro defines is not among the module's `items`.
    if (found === undefined) return index === 0 ? undefined : { ...target, isItem: true };
    if (found.isItem) return found;
    target = found;
  }
  return target;
}

function lookUp(module: Module, name: string, open: string[]): Target | undefined {
  const named = moduleNamed(module, name);
  if (named) return { module: named, isItem: false };
  if (module.items.has(name)) return { module, isItem: true };
  const key = [...module.path, name].join("::");
  if (open.includes(key)) return undefined;
  const used = module.uses.get(name);
  if (used) return resolve(module, used, [...open, key]);
  for (const glob of module.globs) {
    const source = resolve(module, glob, [...open, key]);
    const found = source?.isItem === false && lookUp(source.module, name, [...open, key]);
    if (found) return found;
  }
  return undefined;
}

function moduleNamed(module: Module, name: string): Module | undefined {
  if (name === "crate") return module.parent ? moduleNamed(module.parent, name) : module;
  if (name === "super") return module.parent;
  return name === "self" ? module : module.children.get(name);
}
