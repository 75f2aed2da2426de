/** What linrex costs before any search: its download, and its start in a new process. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { WASM_FILE } from "../build/wasm.js";
import { inRoot } from "../support/paths.js";
import { outputOf, ScriptError } from "../support/programs.js";
import { downloadOf } from "./download.js";
import { median } from "./statistics.js";

export interface Footprint {
  /** What `import { Regex } from "linrex"` adds to a minified bundle, gzipped. */
  bundleBytes: number;
  wasmBytes: number;
  importMs: number;
  requireMs: number;
}

const STARTS = 11;

export async function measureFootprint(node: string): Promise<Footprint> {
  return {
    bundleBytes: await downloadOf("linrex", "Regex"),
    wasmBytes: gzipSync(readFileSync(inRoot(WASM_FILE)), { level: 9 }).length,
    importMs: msToFirstMatch(node, "start.mjs", 'await import("linrex")'),
    requireMs: msToFirstMatch(node, "start.cjs", 'require("linrex")'),
  };
}

function msToFirstMatch(node: string, file: string, loading: string): number {
  const script = inRoot("build/bench", file);
  mkdirSync(inRoot("build/bench"), { recursive: true });
  writeFileSync(
    script,
    String.raw`const start = performance.now();
      const { Regex } = ${loading};
      const { value } = new Regex("\\w+@\\w+").find("write to ada@example today");
      const ms = performance.now() - start;
      if (value === "ada@example") process.stdout.write(String(ms));`,
  );
  const times = Array.from({ length: STARTS }, () => outputOf(node, [script]));
  if (times.every(Boolean)) return median(times.map(Number));
  throw new ScriptError(`${script} did not find its match`);
}
