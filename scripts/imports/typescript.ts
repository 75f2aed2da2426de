/** Checks the direction of imports in TypeScript, those of types included. */

import { readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import ts from "typescript";
import { againstOrder, cyclesIn, type Edge, type Order } from "./graph.js";

const RESOLUTION = { moduleResolution: ts.ModuleResolutionKind.Bundler, jsx: ts.JsxEmit.Preserve };

/** Describes each cycle between files, and each import against the order. */
export function checkTypeScript(checkout: string, order: Order): string[] {
  const shorten = (file: string) => relative(checkout, file).replaceAll(sep, "/");
  const files = Object.keys(order)
    .flatMap((root) => ts.sys.readDirectory(join(checkout, root), [".ts", ".tsx"], ["**/target"]))
    .map(shorten);
  const edges = files.flatMap((from) =>
    importsOf(join(checkout, from))
      .map(shorten)
      .map((to): Edge => ({ from, to, where: `${from} imports ${to}` })),
  );
  const misplaced = Object.entries(order).flatMap(([root, layers]) => {
    const isInside = (file: string) => file.startsWith(`${root}/`);
    const layerOf = (file: string) => file.slice(root.length + 1).split(/[/.]/)[0];
    const between = edges
      .filter(({ from, to }) => isInside(from) && isInside(to))
      .map(({ from, to, where }) => ({ from: layerOf(from), to: layerOf(to), where }));
    return againstOrder(root, layers, files.filter(isInside).map(layerOf), between);
  });
  return [...misplaced, ...cyclesIn(edges)];
}

function importsOf(file: string): string[] {
  const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
  return importedFiles
    .filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName }) => ts.resolveModuleName(fileName, file, RESOLUTION, ts.sys))
    .flatMap(({ resolvedModule }) => resolvedModule?.resolvedFileName ?? []);
}
