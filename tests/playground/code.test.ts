/** The code that the playground offers to copy, run for real. */

import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { commandFor } from "../../playground/src/code/command.js";
import {
  fitsShell,
  shellWord,
  stringLiteral,
  textLiteral,
} from "../../playground/src/code/quote.js";
import { filesProgram, textProgram } from "../../playground/src/code/typescript.js";
import { lineOptions } from "../../playground/src/files/options.js";
import { BLANK, type Session, withoutMoot } from "../../playground/src/state/session.js";
import type { Query } from "../../playground/src/state/store.js";
import { inRoot, root } from "../../scripts/support/paths.js";
import { commandPath, makeTree } from "../support/commands.js";
import { awkwardText, SEEDED } from "./arbitraries.js";

const { raw } = String;
const texts = fc.sample(awkwardText, SEEDED);

function queryAndSession(fields: Partial<Session>): [Query, Session] {
  const session = { ...BLANK, ...fields };
  const patterns = [...session.patterns];
  return [{ patterns, rows: [...patterns.keys()], options: withoutMoot(session.options) }, session];
}

describe("TypeScript", () => {
  it.each([stringLiteral, textLiteral])(
    "$name gives back any text, even through UTF-8",
    (quote) => {
      const source = `[${texts.map(quote).join()}]`.toWellFormed();
      expect(runInNewContext(source)).toEqual(texts);
    },
  );

  const pairs = { patterns: [raw`(?<key>\w)="(\d)"`], text: 'A="1"\r\n`${b}="2"` c="3"' };
  const programs = {
    "list.mts": textProgram(...queryAndSession(pairs)),
    "replace.mts": textProgram(
      ...queryAndSession({ ...pairs, tool: "replace", replacement: "${key}\\" }),
    ),
    "split.mts": textProgram(
      ...queryAndSession({
        patterns: ["x", "'"],
        options: { caseInsensitive: true },
        text: "aXb'c",
        tool: "split",
      }),
    ),
    "long.mts": textProgram(...queryAndSession({ patterns: ["b", "c"], text: "a".repeat(5000) })),
    "files.mts": (() => {
      const [query, session] = queryAndSession({ patterns: ["b$"], context: 1 });
      const call = 'await searchFiles([new File(["a\\r\\nb\\r\\n"], "f")]);';
      return `${filesProgram(query, lineOptions(query, session))}\n${call}`;
    })(),
  };
  const cwd = makeTree({ ...programs, "text.txt": "ac", "node_modules/.keep": "" });
  symlinkSync(root, join(cwd, "node_modules/linrex"), "junction");
  const node = (...args: string[]) =>
    execFileSync(process.execPath, args, { cwd, encoding: "utf8" });

  it("passes the type checker, and runs", () => {
    const types = ["--types", "node", "--typeRoots", inRoot("node_modules/@types")];
    const flags = ["--strict", "--skipLibCheck", "--module", "nodenext", ...types];
    node(inRoot("node_modules/typescript/bin/tsc"), ...flags, ...Object.keys(programs));
    expect(node("list.mjs")).toMatch(/^0 5 A="1" .*key: 'A' }\n18 23 c="3" .*key: 'c' }\n$/);
    expect(node("replace.mjs")).toBe('A\\\r\n`${b}="2"` c\\\n');
    expect(node("split.mjs")).toBe("[ 'a', 'b', 'c' ]\n");
    expect(node("long.mjs")).toMatch(/^1 1 2 c /);
    expect(node("files.mjs")).toBe("f 1 a\nf 2 b\n");
  });
});

describe("the command line", () => {
  const bin = makeTree({});
  for (const name of ["linrex", "linrex-grep"] as const)
    symlinkSync(commandPath(name), join(bin, name));
  const cwd = makeTree({ f: "it's $HOME\n-x\nCafé!\naa\nthe end\n" });
  const env = { PATH: [bin, process.env.PATH].join(delimiter), LC_ALL: "C.UTF-8" };
  const bash = (line: string) =>
    execFileSync("bash", ["-c", line], {
      cwd,
      env,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe"],
    });

  it("passes any text through bash as one word", () => {
    const words = texts.filter(fitsShell);
    const printed = bash(`printf '%s\\0' ${words.map(shellWord).join(" ")}`);
    expect(printed.split("\0")).toEqual([...words, ""]);
  });

  it.each<[Partial<Session>, string]>([
    [{ patterns: ["'s $HOME"], options: { literal: true } }, "f:it's $HOME\n"],
    [{ patterns: ["-x", "CAFÉ!"], options: { caseInsensitive: true } }, "f:-x\nf:Café!\n"],
    [{ patterns: [raw`Caf\W`], options: { unicode: false } }, "f:Café!\n"],
    [{ patterns: ["a # one\n a # two"], options: { ignoreWhitespace: true } }, "f:aa\n"],
    [{ patterns: ["a.the"], options: { dotAll: true } }, "f:aa\nf:the end\n"],
    [{ patterns: [raw`a\nthe`] }, "f:aa\nf:the end\n"],
    [{ patterns: ["(?<w>end)"], tool: "replace", replacement: "-${w}'" }, "f:the -end'\n"],
    [
      { patterns: [raw`(a)\1`], options: { syntax: "perl" }, context: 1 },
      "f-Café!\nf:aa\nf-the end\n",
    ],
    [{ patterns: [raw`\(a\)\1`], options: { syntax: "posix-basic" } }, "f:4:aa\n"],
    [{ patterns: ["t|a"], options: { syntax: "posix-extended" }, invert: true }, "f:2:-x\n"],
  ])("runs the search of %j", (fields, printed) => {
    expect(bash(commandFor(...queryAndSession(fields)).line ?? "")).toBe(printed);
  });

  it("says what a command cannot do", () => {
    expect(commandFor(...queryAndSession({ patterns: ["\0"] })).line).toBeUndefined();
    const options = { syntax: "re2", longest: true } as const;
    expect(commandFor(...queryAndSession({ patterns: ["a"], options }))).toEqual({
      line: "linrex -e a",
      caveats: [expect.stringContaining("lacks this dialect")],
      dropped: ["longest"],
    });
  });
});
