/** The walker against `rg --files` and `git ls-files`, on generated trees. */

import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import "../../ts/entries/wasm-file.js";
import { FileTypes } from "../../ts/node/file-types.js";
import { fromOsBytes } from "../../ts/node/os-text.js";
import { Walker, type WalkerOptions } from "../../ts/node/walker.js";
import { ripgrepPath } from "../support/commands.js";
import { enterTree, FOLDERS, type Tree, TreeGenerator } from "./trees.js";

const TREES = Number(process.env.LINREX_TREES ?? 30);
const WALKS_PER_TREE = 12;

/**
 * Before 15.2, ripgrep misplaces a rule with a slash that lies above the walk, and ends git's rules
 * at a repository despite `--no-require-git`. Other tests cover those.
 */
const isOld = !spawnSync(ripgrepPath, ["--version"]).stdout.includes("ripgrep 15.2");

interface Outcome {
  files: string[];
  messages: string[];
  hasFailed: boolean;
}

function walk(roots: string[], options: WalkerOptions): Outcome {
  const outcome: Outcome = { files: [], messages: [], hasFailed: false };
  const walker = new Walker(roots.length === 0 ? undefined : roots, options);
  for (let entry; (entry = walker.next());) {
    if (entry.type === "file") outcome.files.push(entry.path);
    else if (entry.type !== "skipped") outcome.messages.push(...`rg: ${entry.message}`.split("\n"));
    outcome.hasFailed ||= entry.type === "error";
  }
  return outcome;
}

function ask(program: string, args: string[]): Outcome {
  const { stdout, stderr, status } = spawnSync(program, args, {
    stdio: ["ignore", "pipe", "pipe"],
  });
  return {
    files: fromOsBytes(stdout).split("\0").slice(0, -1),
    messages: fromOsBytes(stderr).split("\n").slice(0, -1),
    hasFailed: status !== 0 && status !== 1,
  };
}

function sorted({ files, messages, hasFailed }: Outcome): Outcome {
  return { files: files.toSorted(), messages: messages.toSorted(), hasFailed };
}

type Choice = [flags: string[], options: WalkerOptions];

function choicesOf(random: TreeGenerator): Choice[] {
  const globs = random.some(2, () => random.glob());
  const caseInsensitiveGlobs = [random.glob()];
  const types = random.some(2, () => random.pick(["c", "js", "make", "!c", "!minified", "all"]));
  const [maxDepth, maxFileSize] = [random.below(4), 4 + random.below(2)];
  return [
    [["--hidden"], { hidden: true }],
    [["--follow"], { followLinks: true }],
    isOld ? [[], {}] : [["--no-require-git"], { requireGit: false }],
    [["--no-ignore-dot"], { ignoreDot: false }],
    [["--no-ignore-vcs"], { ignoreVcs: false }],
    [["--no-ignore-exclude"], { ignoreExclude: false }],
    [["--no-ignore-global"], { ignoreGlobal: false }],
    [["--no-ignore-parent"], { ignoreParent: false }],
    [["--no-ignore"], { ignore: false }],
    [["--ignore-file-case-insensitive"], { ignoreFileCaseInsensitive: true }],
    [["--one-file-system"], { oneFileSystem: true }],
    [[`--max-depth=${maxDepth}`], { maxDepth }],
    [[`--max-filesize=${maxFileSize}`], { maxFileSize }],
    [globs.map((glob) => `--glob=${glob}`), { globs }],
    [[`--iglob=${caseInsensitiveGlobs[0]}`], { caseInsensitiveGlobs }],
    [types.map((type) => (type[0] === "!" ? `-T${type.slice(1)}` : `-t${type}`)), { types }],
    [["--ignore-file=../one", "--ignore-file=../two"], { ignoreFiles: ["../one", "../two"] }],
  ];
}

function namesOnly(tree: Tree): Tree {
  const isForName = (rule: string): boolean => !/\/.|\[!/.test(rule);
  return Object.fromEntries(
    Object.entries(tree).map(([path, rules]) => [
      path,
      typeof rules === "string" ? rules.split("\n").filter(isForName).join("\n") : rules,
    ]),
  );
}

function treeForRipgrep(random: TreeGenerator): Tree {
  const furnish = (folder: string): Tree => {
    const extras: [oneIn: number, name: string, content: Tree[string]][] = [
      [2, ".gitignore", random.rules()],
      [5, ".ignore", random.rules()],
      [7, ".rgignore", random.rules()],
      [folder === "top" ? 2 : 7, ".git/info/exclude", random.rules()],
      [15, ".jj/", ""],
      [5, "link", { link: random.pick(["x", "a", "b", ".", "nowhere"]) }],
    ];
    const chosen = extras.filter(([oneIn]) => random.chance(oneIn));
    return Object.fromEntries(chosen.map(([, name, content]) => [`${folder}/${name}`, content]));
  };
  return {
    "home/.config/git/ignore": random.rules(),
    "top/one": random.rules(),
    "top/two": random.rules(),
    ...(isOld ? namesOnly(furnish("top")) : furnish("top")),
    ...random.tree("top/a", furnish),
  };
}

describe("the walker", () => {
  const random = new TreeGenerator("ripgrep");

  it.for(Array.from({ length: TREES }, (_, index) => index))(
    "agrees with ripgrep on tree %i",
    () => {
      const tree = treeForRipgrep(random);
      const root = enterTree(tree, "top/a");
      const inner = random.pick(readdirSync(".").filter((name) => FOLDERS.includes(name)));
      const starts = [
        [],
        [],
        ["."],
        ["./"],
        [inner],
        [`./${inner}`],
        [`${root}/top/a`],
        ["../a/"],
        [".."],
      ];
      for (let run = 0; run < WALKS_PER_TREE; run++) {
        const chosen = choicesOf(random).filter(() => random.chance(7));
        const roots = random.pick(starts);
        if (isOld && [inner, `./${inner}`].includes(roots[0])) {
          chosen.push([["--no-ignore-parent"], { ignoreParent: false }]);
        }
        const args = ["--files", "--null", ...chosen.flatMap(([flags]) => flags), "--", ...roots];
        const options = Object.assign({}, ...chosen.map(([, options]) => options)) as WalkerOptions;
        const about = `${args.join(" ")} in ${JSON.stringify(tree)}`;
        expect(sorted(walk(roots, options)), about).toEqual(
          sorted(ask(ripgrepPath, ["-j2", ...args])),
        );
        const [flag, order] = random.pick<[string, WalkerOptions]>([
          ["-j1", { inDiskOrder: true }],
          ["--sort=path", { sort: "path" }],
          ["--sortr=path", { sort: "path", reverse: true }],
          ["--sort=modified", { sort: "modified" }],
          ["--sortr=modified", { sort: "modified", reverse: true }],
        ]);
        const { files } = ask(ripgrepPath, [flag, ...args]);
        expect(walk(roots, { ...options, ...order }).files, `${flag} ${about}`).toEqual(files);
      }
    },
  );

  it.for([false, true])(
    "agrees with ripgrep on long lists of rules, caseless: %s",
    (isCaseless) => {
      const tree = random.tree("top", () => ({}));
      enterTree(tree, "top");
      // These match nothing, and leave no room where the rules of a short list go.
      const padding = ["no#*", "no#/*", "*no#.c", "*no#.js", "no#/x"].flatMap((rule) =>
        Array.from({ length: 300 }, (_, index) => rule.replace("#", String(index))),
      );
      const flags = isCaseless ? ["--ignore-file-case-insensitive"] : [];
      for (let run = 0; run < TREES; run++) {
        const rules = random.some(3, () => random.rules());
        writeFileSync(".ignore", [...padding, ...rules].join("\n"));
        expect(
          sorted(walk([], { ignoreFileCaseInsensitive: isCaseless })),
          rules.join("\n"),
        ).toEqual(sorted(ask(ripgrepPath, ["--files", "--null", ...flags])));
      }
    },
  );

  it("knows every file type of ripgrep's, with all of its globs", () => {
    const ours = new Map(new FileTypes().list());
    const lines = spawnSync(ripgrepPath, ["--type-list"]).stdout.toString().trimEnd().split("\n");
    expect(lines.length).toBeGreaterThan(200);
    for (const [name, globs] of lines.map((line) => line.split(": "))) {
      expect(ours.get(name), name).toEqual(expect.arrayContaining(globs.split(", ")));
    }
  });
});

describe.skipIf(spawnSync("git", ["--version"]).status !== 0)("the walker", () => {
  const random = new TreeGenerator("git");

  it.for(Array.from({ length: TREES }, (_, index) => index))("agrees with git on tree %i", () => {
    const tree: Tree = {
      "home/.gitconfig": '[core]\n\texcludesFile = "~/my rules" # for all\n',
      "home/my rules": random.rules(),
      "top/.git/info/exclude": random.rules(),
      ...random.tree("top", (folder) =>
        random.chance(2) ? { [`${folder}/.gitignore`]: random.rules() } : {},
      ),
    };
    enterTree(tree, "top");
    spawnSync("git", ["init", "--quiet", "--template="]);
    const options = { hidden: true, globs: ["!.git"] };
    const git = (): Outcome => ask("git", ["ls-files", "-z", "--others", "--exclude-standard"]);
    const theirs = git();
    expect(sorted(walk([], options)), JSON.stringify(tree)).toEqual(sorted(theirs));

    // From further in, the same rules apply from above. ripgrep would move the global ones along.
    writeFileSync("../home/my rules", "");
    process.chdir(dirname(random.pick([...theirs.files, "."])));
    const inside = git();
    if (inside.files.length === 0) return;
    expect(sorted(walk([], options)), JSON.stringify(tree)).toEqual(sorted(inside));
  });
});
