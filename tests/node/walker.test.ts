/** What the walker does that a comparison on generated trees does not show. */

import { spawnSync } from "node:child_process";
import {
  chmodSync,
  closeSync,
  existsSync,
  linkSync,
  openSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { describe, expect, it, vi } from "vitest";
import "../../ts/entries/wasm-file.js";
import { FileTypes } from "../../ts/node/file-types.js";
import { OutputFile } from "../../ts/node/output-file.js";
import { GlobFilter } from "../../ts/node/rules.js";
import { type WalkEntry, Walker, type WalkerOptions } from "../../ts/node/walker.js";
import { emptyFiles, enterTree, unprivileged } from "./trees.js";

function show(entry: WalkEntry): string {
  if (entry.type === "file") return entry.path;
  if (entry.type !== "skipped") return `${entry.type}: ${entry.message}`;
  return `${entry.path}${entry.isDirectory ? "/" : ""} (${entry.reason})`;
}

function walk(options: WalkerOptions = {}, roots?: string[]): string[] {
  const walker = new Walker(roots, { sort: "path", ...options });
  const shown = [];
  for (let entry; (entry = walker.next());) shown.push(show(entry));
  return shown;
}

describe("an ignore file", () => {
  const text = "# notes\n*.log\nbüild\n!keep.log\nlast\n";
  const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");
  const crlf = text.replaceAll("\n", "\r\n");

  it.for(
    Object.entries({
      "with a byte order mark": `\ufeff${text.slice(8)}`,
      "with CRLF": crlf,
      "with CR": text.replaceAll("\n", "\r"),
      "with no last line feed": text.trimEnd(),
      "with blanks at the ends of lines": text.replaceAll("\n", " \t\n"),
      "as UTF-16": utf16(`\ufeff${crlf}`),
      "as big-endian UTF-16": utf16(`\ufeff${crlf}`).swap16(),
      "as UTF-16 with no mark": utf16(crlf),
      "as big-endian UTF-16 with no mark": utf16(crlf).swap16(),
      "with a comment in Windows-1252": Buffer.concat([
        Buffer.of(0x23, 0xe9, 10),
        Buffer.from(text),
      ]),
      "with UTF-16 appended": Buffer.concat([Buffer.from(text.slice(0, -5)), utf16("last\r\n")]),
    }),
  )("works when saved %s", ([, content]) => {
    enterTree({ ".ignore": content, ...emptyFiles("a.log", "büild", "keep.log", "last", "other") });
    expect(walk()).toEqual(["keep.log", "other"]);
  });

  it("keeps its good lines, and names the bad ones", () => {
    enterTree({ "d/.ignore": "a\n{b\n[z-a]\nc\\\nq[\n", ...emptyFiles("d/a", "d/b", "d/q[") });
    const faults = [
      "line 2: error parsing glob '{b': unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)",
      "line 3: error parsing glob '[z-a]': invalid range; 'z' > 'a'",
      "line 4: error parsing glob 'c\\': dangling '\\'",
    ];
    expect(walk()).toEqual([
      `warning: ${faults.map((f) => `./d/.ignore: ${f}`).join("\n")}`,
      "d/b",
    ]);
  });

  it("above the walk makes a bad line an error, as ripgrep's exit status has it", () => {
    const root = enterTree({ ".ignore": "a}\n", "d/a": "", "e/a": "" });
    const [error, ...files] = walk({}, ["d", "e"]);
    expect(error).toContain(`error: ${root}/.ignore: line 1: error parsing glob 'a}'`);
    expect(files).toEqual(["d/a", "e/a"]);
  });

  it("is passed over if it is a folder, a pipe or a dead link", () => {
    enterTree({ ".ignore/": "", ".git/": "", ".gitignore": { link: "nowhere" }, a: "" });
    spawnSync("mkfifo", [".rgignore"]);
    expect(walk()).toEqual(["a"]);
  });

  it("may have very many globs, or monstrous ones", () => {
    const many = Array.from({ length: 20_000 }, (_, index) => `n${index}-*x`);
    const monsters = ["{".repeat(5000), "?".repeat(50_000), `${"*a".repeat(60)}b`];
    const long = "a".repeat(200);
    enterTree({
      ".ignore": [...many, "!n7-?x", ...monsters].join("\n"),
      ...emptyFiles("n7-ax", "n7-abx", "n19999-x", long, `${long}b`),
    });
    const [warning, ...files] = walk();
    expect(warning).toContain("braces nest more than 100 deep");
    expect(warning).toContain("longer than 32768 characters");
    expect(files).toEqual([long, "n7-ax"]);
  });

  it("applies from above to each of several roots", () => {
    enterTree({ ".ignore": "/a/x\n/b/c/y\n", ...emptyFiles("a/x", "a/y", "b/c/x", "b/c/y") });
    expect(walk({}, ["a", "b"])).toEqual(["a/y", "b/c/x"]);
  });
});

describe("git's own files", () => {
  it.for(["absolute", "relative"])("are found from a worktree by a link that is %s", (kind) => {
    const root = enterTree({
      "main/.git/info/exclude": "secret\n",
      "main/.git/worktrees/w/commondir": "../..\n",
      ...emptyFiles("w/secret", "w/open"),
    });
    const link = `gitdir: ${kind === "absolute" ? root : ".."}/main/.git/worktrees/w\n`;
    writeFileSync("w/.git", link);
    expect(walk({}, ["w"])).toEqual(["w/open"]);
  });

  it("of a repository do not reach into its submodule", () => {
    const inner = { "sub/.git": "gitdir: ../.git/modules/sub\n", "sub/a": "" };
    enterTree({ ".git/modules/sub/": "", ".gitignore": "a\n", a: "", ...inner });
    expect(walk()).toEqual(["sub/a"]);
  });

  it("count outside a repository, and across one's root, only if git is not required", () => {
    enterTree({ ".gitignore": "a\n", "r/.git/": "", ...emptyFiles("a", "b", "r/a") });
    expect(walk()).toEqual(["a", "b", "r/a"]);
    expect(walk({ requireGit: false })).toEqual(["b"]);
  });

  it("include the file that the strongest configuration names", () => {
    const config = (name: string): string => `[Core]\r\n  ExcludesFile=~/${name}.rules ; why\r\n`;
    const names = ["chosen", "user", "xdg", "system", "default"];
    const root = enterTree(
      {
        ...Object.fromEntries(
          names.flatMap((n) => [
            [`home/${n}.rules`, n],
            [`r/${n}`, ""],
          ]),
        ),
        "r/.git/": "",
        "home/chosen": config("chosen"),
        "home/.gitconfig": `${config("xdg")}${config("user")}[other]\nexcludesfile = no\n`,
        "xdg/git/config": config("xdg"),
        "home/system": config("system"),
        "xdg/git/ignore": "default",
      },
      "r",
    );
    vi.stubEnv("GIT_CONFIG_GLOBAL", `${root}/home/chosen`);
    vi.stubEnv("XDG_CONFIG_HOME", `${root}/xdg`);
    const files = [
      "home/chosen",
      "home/.gitconfig",
      "xdg/git/config",
      "home/system",
      "xdg/git/ignore",
    ];
    files.forEach((file, index) => {
      expect(walk()).toEqual(names.toSpliced(index, 1).sort());
      rmSync(`${root}/${file}`);
    });
  });
});

describe("the walker", () => {
  it("gives a reason for all that it leaves out", () => {
    enterTree({
      ".ignore": "built/\n",
      ...emptyFiles("a.js", "a.md", "b.js", "built/a.js", "d/e/a.js", "out.js"),
      "big.js": "12345",
      "link.js": { link: "a.js" },
    });
    spawnSync("mkfifo", ["pipe.js"]);
    const file = openSync("out.js", "w");
    const options = { globs: ["!b.*"], types: ["!md"], maxDepth: 2, maxFileSize: 4 };
    expect(walk({ ...options, output: OutputFile.of(file), reportSkipped: true })).toEqual([
      ".ignore (hidden)",
      "a.js",
      "a.md (file-type)",
      "b.js (glob)",
      "big.js (too-large)",
      "built/ (ignore-file)",
      "d/e/ (too-deep)",
      "link.js (link)",
      "out.js (output)",
      "pipe.js (special-file)",
    ]);
    closeSync(file);
  });

  it("knows the output by any of its names", () => {
    enterTree({ ...emptyFiles("a", "out"), soft: { link: "out" } });
    const file = openSync("out", "w");
    expect(walk({ output: OutputFile.of(file), followLinks: true })).toEqual(["a"]);
    linkSync("out", "hard");
    expect(walk({ output: OutputFile.of(file) })).toEqual(["a"]);
    closeSync(file);
  });

  it("names a loop, a dead link and a missing root, and goes on", () => {
    enterTree({
      "a/b/up": { link: ".." },
      "a/dead": { link: "no" },
      self: { link: "self" },
      z: "",
    });
    expect(walk({ followLinks: true }, ["absent", "."])).toEqual([
      "error: absent: No such file or directory (os error 2)",
      "error: File system loop found: ./a/b/up points to an ancestor ./a",
      "error: ./a/dead: No such file or directory (os error 2)",
      expect.stringContaining("error: ./self: Too many levels of symbolic links"),
      "./z",
    ]);
  });

  it("names what it may not read, and goes on", async () => {
    enterTree({ ".ignore": "z", "shut/a": "", z: "" });
    chmodSync(".", 0o755);
    for (const path of [".ignore", "shut"]) chmodSync(path, 0);
    const shown = await unprivileged(walk);
    chmodSync("shut", 0o755);
    expect(shown).toEqual([
      "warning: ./.ignore: Permission denied (os error 13)",
      "error: ./shut: Permission denied (os error 13)",
      "z",
    ]);
  });

  it("works inside a folder that it may not enter, as after sudo", async () => {
    const root = enterTree({ "home/.gitconfig": "", "work/d/.git/": "", "work/d/a": "" }, "work");
    chmodSync(root, 0);
    const shown = await unprivileged(() => walk({}, ["d"]));
    chmodSync(root, 0o700);
    expect(shown).toEqual(["d/a"]);
  });

  it("names a folder that vanishes during the walk", () => {
    enterTree(emptyFiles("a/1", "b/2", "c/3"));
    const walker = new Walker(undefined, { sort: "path" });
    expect(walker.next()).toMatchObject({ path: "a/1" });
    rmSync("b", { recursive: true });
    expect(walker.next()).toMatchObject({ type: "error", path: "b", error: { code: "ENOENT" } });
    expect(walker.next()).toMatchObject({ path: "c/3" });
  });

  it("walks, matches and sorts names that are not UTF-8 by their bytes", () => {
    const names = ["a\udcfe", "a\udcff", "d\udce9/x", "d\udce9/y", "\ufffd", "😀", "\udcf8"];
    enterTree({ ...emptyFiles(...names), "d\udce9/.ignore": "y" });
    expect(walk()).toEqual(names.toSpliced(3, 1));
    expect(walk({ globs: ["a[\udcf0-\udcfe]"] })).toEqual(["a\udcfe"]);
    expect(walk({}, ["d\udce9"])).toEqual(["d\udce9/x"]);
  });

  it("stays on one file system", ({ skip }) => {
    enterTree({ a: "", other: { link: "/proc/sys/fs" } });
    skip(!existsSync("other") || statSync("other").dev === statSync(".").dev, "/proc is absent");
    expect(walk({ followLinks: true, oneFileSystem: true, reportSkipped: true })).toEqual([
      "a",
      "other/ (other-file-system)",
    ]);
  });

  it("sorts by time across folders", () => {
    enterTree(emptyFiles("a", "d/b", "c"));
    ["d/b", "c", "a"].forEach((path, index) => utimesSync(path, 100 - index, index));
    expect(walk({ sort: "modified" })).toEqual(["d/b", "c", "a"]);
    expect(walk({ sort: "accessed" })).toEqual(["a", "c", "d/b"]);
  });

  it("takes a file that is named to it, whatever the rules say", () => {
    enterTree({ ".ignore": "*", ".a": "text" });
    expect(walk({ globs: ["!*"], maxFileSize: 1, maxDepth: 0 }, [".a"])).toEqual([".a"]);
  });

  it("refuses a bad glob or type before it starts", () => {
    expect(() => walk({ globs: ["a["] })).toThrow(
      "error parsing glob 'a[': unclosed character class; missing ']'",
    );
    expect(() => walk({ types: ["nope"] })).toThrow("unrecognized file type: nope");
  });
});

describe("file types", () => {
  it("can be added to, joined and cleared", () => {
    enterTree(emptyFiles("a.rs", "a.go", "a.x", "a.ron"));
    const typeDefinitions = new FileTypes();
    for (const definition of ["rust:*.ron", "mine:include:rust,go"])
      typeDefinitions.add(definition);
    typeDefinitions.clear("go");
    expect(walk({ typeDefinitions, types: ["mine"] })).toEqual(["a.go", "a.ron", "a.rs"]);
    expect(typeDefinitions.list()).toContainEqual(["mine", ["*.go", "*.ron", "*.rs"]]);
    expect(() => walk({ typeDefinitions, types: ["go"] })).toThrow("unrecognized file type");
    expect(new FileTypes().list()).toContainEqual(["rust", ["*.rs"]]);
  });

  it.for(["x", "x:", ":*.x", "a b:*.x", "all:*.x", "x:y:z", "x:include:nope"])(
    "refuse %s",
    (text) => {
      expect(() => new FileTypes().add(text)).toThrow("invalid definition");
    },
  );
});

it("a filter of globs judges single paths", () => {
  const filter = new GlobFilter(["*.pdf", "!old/*"]);
  const paths = ["./d/a.pdf", "a.txt", "old/a.pdf", `${process.cwd()}/old/a.pdf`];
  expect(paths.map((path) => filter.excludes(path))).toEqual([false, true, true, true]);
});
