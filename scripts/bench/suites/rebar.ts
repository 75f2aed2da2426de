/** Reads benchmarks in rebar's layout: definitions/ in TOML, beside haystacks/ and regexes/. */

import { isUtf8 } from "node:buffer";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { parse } from "smol-toml";
import { asOnePattern, type Model } from "../job.js";
import type { Case } from "./case.js";

interface Definition {
  name: string;
  model: string;
  regex: string | string[] | RegexTable;
  haystack: string | HaystackTable;
  "case-insensitive"?: boolean;
  unicode?: boolean;
  count: number | { engine: string; count: number }[];
  engines: string[];
}

interface RegexTable {
  patterns?: string | string[];
  path?: string;
  literal?: boolean;
  "per-line"?: "alternate" | "pattern";
  prepend?: string;
  append?: string;
}

interface HaystackTable {
  contents?: string;
  path?: string;
  "utf8-lossy"?: boolean;
  trim?: boolean;
  "line-start"?: number;
  "line-end"?: number;
  repeat?: number;
  prepend?: string;
  append?: string;
}

const MODELS: Model[] = [
  "count",
  "count-spans",
  "count-captures",
  "grep",
  "grep-captures",
  "compile",
];

export interface RebarSuite {
  cases: Case[];
  /** Those whose haystack is absent or is not text, or whose model is not ours. */
  skipped: string[];
}

export function readRebar(folder: string): RebarSuite {
  const suite: RebarSuite = { cases: [], skipped: [] };
  const files = readdirSync(join(folder, "definitions"), { recursive: true, encoding: "utf8" });
  for (const file of files.filter((name) => name.endsWith(".toml")).sort()) {
    const group = file.slice(0, -".toml".length).replaceAll(sep, "/");
    const { bench = [] } = parse(readFileSync(join(folder, "definitions", file), "utf8"));
    for (const definition of bench as unknown as Definition[]) {
      const name = `${group}/${definition.name}`;
      const found = caseOf(name, definition, folder);
      if (found) suite.cases.push(found);
      else suite.skipped.push(name);
    }
  }
  return suite;
}

function caseOf(name: string, definition: Definition, folder: string): Case | undefined {
  const model = MODELS.find((known) => known === definition.model);
  const haystack = haystackOf(definition.haystack, folder);
  const count = countFor("rust/regex", definition);
  if (!model || haystack === undefined || count === undefined) return undefined;
  const { unicode, "case-insensitive": caseInsensitive } = definition;
  const patterns = patternsOf(definition.regex, folder);
  return {
    name,
    suite: "rebar",
    job: { model, patterns, haystack, unicode, caseInsensitive },
    count,
    forV8: definition.engines.includes("javascript/v8"),
    v8Count: countFor("javascript/v8", definition),
  };
}

function countFor(engine: string, { count }: Definition): number | undefined {
  if (typeof count === "number") return count;
  return count.find((entry) => new RegExp(`^(?:${entry.engine})$`).test(engine))?.count;
}

function patternsOf(regex: Definition["regex"], folder: string): string[] {
  if (typeof regex === "string" || Array.isArray(regex)) return [regex].flat();
  const { path, literal, prepend = "", append = "", "per-line": perLine } = regex;
  const text = path ? readFileSync(join(folder, "regexes", path), "utf8") : "";
  const inFile = perLine ? text.replace(/\r?\n$/, "").split(/\r?\n/) : text.trim();
  const patterns = [regex.patterns ?? inFile]
    .flat()
    .map((pattern) => (literal ? pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") : pattern))
    .map((pattern) => prepend + pattern + append);
  return perLine === "alternate" ? [asOnePattern(patterns)] : patterns;
}

function haystackOf(haystack: Definition["haystack"], folder: string): string | undefined {
  if (typeof haystack === "string") return haystack;
  const { trim, repeat = 1, prepend = "", append = "" } = haystack;
  const whole = haystack.contents ?? readHaystack(haystack, folder);
  if (whole === undefined) return undefined;
  const lines = (trim ? whole.trim() : whole).split(/(?<=\n)/);
  const text = lines.slice(haystack["line-start"], haystack["line-end"]).join("");
  return prepend + text.repeat(repeat) + append;
}

function readHaystack(haystack: HaystackTable, folder: string): string | undefined {
  const path = join(folder, "haystacks", haystack.path ?? "");
  if (!existsSync(path)) return undefined;
  const bytes = readFileSync(path);
  return haystack["utf8-lossy"] || isUtf8(bytes) ? bytes.toString("utf8") : undefined;
}
