/** Reads match cases: our own, and those in the format of the `regex` crate's test data. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import type { Options } from "../../ts/entries/index.js";

/** Empty for a group that took no part. */
export type Span = number[];

export interface Found {
  pattern: number;
  span: Span;
  /** Without the whole match. */
  groups?: Span[];
}

export interface Case {
  name: string;
  regex: string | string[];
  options: Options;
  haystack: Buffer;
  at: { start?: number; end?: number; anchored?: boolean };
  error?: string;
  exhausts?: boolean;
  isMatch: boolean;
  matches?: Found[];
  matchLimit?: number;
  matching?: number[];
  shortest?: number;
}

interface OwnEntry extends Pick<Case, "regex" | "error" | "exhausts" | "matching" | "shortest"> {
  text?: string;
  options?: Options;
  anchored?: boolean;
  groups?: Span[][];
  patterns?: number[];
}

type SharedMatch = Span | Span[] | { id: number; span?: Span; spans?: Span[] };

interface SharedEntry extends Pick<Case, "name" | "regex"> {
  haystack: string;
  matches: SharedMatch[];
  bounds?: Span | { start: number; end: number };
  anchored?: boolean;
  "case-insensitive"?: boolean;
  unicode?: boolean;
  "line-terminator"?: string;
  utf8?: boolean;
  unescape?: boolean;
  "match-limit"?: number;
  compiles?: boolean;
  "search-kind"?: string;
  "match-kind"?: string;
}

export function readOwnCases(folder: string): Case[] {
  return readFolder(folder, (file) =>
    Object.entries(file as Record<string, OwnEntry>).map(([name, entry]) => ownCase(name, entry)),
  );
}

export function readSharedCases(folder: string): Case[] {
  return readFolder(folder, (file) => (file as { test: SharedEntry[] }).test.map(sharedCase));
}

function readFolder(folder: string, read: (file: unknown) => Case[]): Case[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".toml"))
    .flatMap((file) =>
      read(parse(readFileSync(join(folder, file), "utf8"))).map((each) => ({
        ...each,
        name: `${file}: ${each.name}`,
      })),
    );
}

function ownCase(name: string, entry: OwnEntry): Case {
  const bytes: number[] = [];
  const matches: Found[] = [];
  const at: Case["at"] = { anchored: entry.anchored };
  let opened = 0;
  for (const [token] of (entry.text ?? "").matchAll(/%..|./gsu)) {
    if (token === "⟦") at.start = bytes.length;
    else if (token === "⟧") at.end = bytes.length;
    else if (token === "‹") opened = bytes.length;
    else if (token === "›") {
      matches.push({
        pattern: entry.patterns?.[matches.length] ?? 0,
        span: [opened, bytes.length],
        groups: entry.groups?.[matches.length],
      });
    } else if (token.startsWith("%")) bytes.push(parseInt(token.slice(1), 16));
    else bytes.push(...Buffer.from(token));
  }
  const haystack = Buffer.from(bytes);
  const options = entry.options ?? {};
  return { ...entry, name, options, haystack, at, matches, isMatch: matches.length > 0 };
}

function sharedCase(entry: SharedEntry): Case {
  const { name, regex, bounds, anchored, "line-terminator": terminator } = entry;
  const kinds = `${entry["search-kind"] ?? "leftmost"} ${entry["match-kind"] ?? "leftmost-first"}`;
  const matches = entry.matches.map(sharedMatch);
  const matching = [...new Set(matches.map(({ pattern }) => pattern))].sort((a, b) => a - b);
  return {
    name,
    regex,
    options: {
      caseInsensitive: entry["case-insensitive"],
      unicode: entry.unicode,
      bytes: entry.utf8 === false,
      lineTerminator: terminator === undefined ? undefined : unescape(terminator)[0],
    },
    haystack: entry.unescape ? unescape(entry.haystack) : Buffer.from(entry.haystack),
    at: { anchored, ...(Array.isArray(bounds) ? { start: bounds[0], end: bounds[1] } : bounds) },
    error: entry.compiles === false ? "syntax" : undefined,
    isMatch: matches.length > 0,
    matches: kinds === "leftmost leftmost-first" ? matches : undefined,
    matchLimit: entry["match-limit"],
    matching: kinds === "overlapping all" ? matching : undefined,
  };
}

function sharedMatch(match: SharedMatch): Found {
  if (!Array.isArray(match)) {
    return { ...sharedMatch(match.span ?? match.spans ?? []), pattern: match.id };
  }
  if (typeof match[0] === "number") return { pattern: 0, span: match as Span };
  const [span, ...groups] = match as Span[];
  return { pattern: 0, span, groups };
}

function unescape(text: string): Buffer {
  const unescaped = Buffer.from(text)
    .toString("latin1")
    .replace(/\\x(..)|\\[nrt\\]/g, (escape, digits?: string) =>
      digits ? String.fromCharCode(parseInt(digits, 16)) : (JSON.parse(`"${escape}"`) as string),
    );
  return Buffer.from(unescaped, "latin1");
}
