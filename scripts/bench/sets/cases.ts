/** Kinds of set, each with texts that a program would search once. */

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Options } from "linrex";
import { parse } from "smol-toml";
import { root } from "../../support/paths.js";
import { announce } from "../../support/programs.js";
import { Random, times } from "../suites/random.js";
import { accessLog, ENGLISH, prose, sourceCode } from "../suites/texts.js";

export interface SetCase {
  readonly name: string;
  readonly patterns: string[];
  readonly options?: Options;
  readonly texts: string[];
}

const FILE_UNITS = 20_000;

export function setCases(): SetCase[] {
  const [random, english] = [new Random(7), prose(ENGLISH, 8000)];
  const words = [...new Set(english.match(/\b[a-z]{6,}\b/g))];
  const [word, logs] = [() => random.pick(words), accessLog(10_000)];
  const [articles, code] = [filesOf(english), filesOf(withSecrets(sourceCode(40_000)))];
  const nearWords = times(200, () => `(?i)\\b${word()}\\b.{0,40}\\b${word()}`);
  return [
    ...gitleaks(code),
    { name: "200 pairs of near words", patterns: nearWords, texts: articles },
    { name: "The same, by lines", patterns: nearWords, texts: english.split("\n", 3000) },
    { name: "200 words", patterns: times(200, () => `\\b${word()}\\b`), texts: articles },
    {
      name: "24 shapes with no literal",
      patterns: times(
        24,
        (n) => `[a-${"eimr"[n % 4]}]\\w.{${1 + (n >> 2)}}\\s\\w{${12 + (n % 3)},}`,
      ),
      texts: articles,
    },
    {
      name: "10 shapes that overlap",
      patterns: times(10, (n) => `[aeiou].{${3 + n}}[^aeiou ]{${5 + (n % 2)}}`),
      texts: filesOf(english, 100_000).slice(0, 15),
    },
    {
      name: "3 tests of single words",
      patterns: ["^[A-Z]", "ing$", "[aeiou]{2}"],
      texts: english.split(" ", 20_000),
    },
    {
      name: "3 tests of a log's lines",
      patterns: ['" 404 ', "POST /\\w+", "^\\d+\\.1"],
      texts: logs.split("\n", 8000),
    },
    {
      name: "3 kinds of field in a log",
      patterns: ['" 5\\d\\d \\d{2} ', "\\b10\\.0\\.\\d+\\.\\d+", "DELETE /\\w+ing\\b"],
      texts: filesOf(logs),
    },
    {
      name: "6 kinds of token",
      patterns: [
        "//.*",
        '"(?:[^"\\\\]|\\\\.)*"',
        "\\b(?:const|if|return)\\b",
        "[A-Za-z]+",
        "\\d+",
        "[-+=!&>]+",
      ],
      texts: code.slice(0, 30),
    },
  ];
}

/** The default rules of gitleaks, from the folder in `LINREX_PATTERNS`. */
function gitleaks(texts: string[]): SetCase[] {
  const file = resolve(root, process.env.LINREX_PATTERNS ?? "../shared/patterns", "gitleaks.toml");
  if (!existsSync(file)) {
    announce(`skipping gitleaks' rules: there is no ${file}`);
    return [];
  }
  const { rules } = parse(readFileSync(file, "utf8")) as { rules: { regex?: string }[] };
  const patterns = rules.flatMap(({ regex }) => regex ?? []);
  return [
    { name: `gitleaks' ${patterns.length} rules`, patterns, options: { syntax: "re2" }, texts },
  ];
}

/** Now and then a line names a key, and some of those give one. */
function withSecrets(code: string): string {
  const random = new Random(8);
  const hex = (length: number) => random.letters("0123456789abcdef", length);
  const lines = [
    () => "const apiKey = config.auth.token ?? secrets.get(key);",
    () => "if (!access.password) throw new Error('no credentials');",
    () => `const token = "ghp_${hex(36)}";`,
    () => `${random.pick(["discord", "algolia", "flickr"])}_secret = '${hex(32)}'`,
  ];
  const extra = () => (random.chance(0.01) ? `\n${random.pickCommon(lines)()}` : "");
  return code
    .split("\n")
    .map((line) => line + extra())
    .join("\n");
}

function filesOf(text: string, units = FILE_UNITS): string[] {
  const count = Math.floor(text.length / units);
  return times(count, (index) => text.slice(index * units, (index + 1) * units));
}
