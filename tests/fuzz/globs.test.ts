/** Any glob, well formed or not, selects the files that ripgrep or GNU grep selects. */

import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { NameFilter } from "../../ts/cli/grep/name-filter.js";
import "../../ts/entries/wasm-file.js";
import { GlobError } from "../../ts/node/glob.js";
import { Walker } from "../../ts/node/walker.js";
import { list } from "../dialects/generate.js";
import { hasGnuGrep } from "../grep/gnu.js";
import { makeTree, ripgrepPath } from "../support/commands.js";
import { fuzz, soup } from "./fuzz.js";

const NAMES = [
  ...list`b ab B a.b a.a.b .a b. é aé -a ! ^ , * ? [ ] { } \ : [a] a-b {a,b} #`,
  " ",
  "a ",
  "a\nb",
];
const PATHS = ["", "a/", "a/a/", "é.a/"].flatMap((folder) => NAMES.map((name) => folder + name));
const PIECES = [
  ...list`a a b b A é . / / * * * ** ** ? [ [ ] ] [! [^ - { { } } , , \ ! # : [a-b] [:alpha:] {a,b}`,
  " ",
  "\n",
];
const glob = soup(PIECES, 6);

const outside = process.cwd();

beforeAll(() => {
  process.chdir(makeTree(Object.fromEntries(PATHS.map((path) => [path, "x\n"]))));
  // In UTF-8, glibc also tries the bytes of a name, so that `??` matches `é`.
  vi.stubEnv("LC_ALL", "C");
});

afterAll(() => process.chdir(outside));

/** The sorted paths that a program lists, or its complaint. */
function listedBy(program: string, args: string[]): string[] | string {
  const { stdout, stderr } = spawnSync(program, args, { encoding: "utf8" });
  return stderr === "" ? stdout.split("\0").slice(0, -1).sort() : stderr;
}

function walked(globs: string[], isCaseless: boolean): string[] | string {
  const paths: string[] = [];
  try {
    const options = isCaseless ? { caseInsensitiveGlobs: globs } : { globs };
    const walker = new Walker(undefined, { ...options, ignore: false });
    for (let entry; (entry = walker.next());) paths.push(entry.path);
  } catch (error) {
    if (error instanceof GlobError) return `rg: ${error.message}\n`;
    throw error;
  }
  return paths.sort();
}

it("the walker's", async () => {
  const globs = fc.array(glob, { minLength: 1, maxLength: 2 });
  const agrees = fc.property(globs, fc.boolean(), (globs, isCaseless) => {
    const flags = globs.map((glob) => `--${isCaseless ? "iglob" : "glob"}=${glob}`);
    const args = ["--no-config", "--files", "--null", "--no-ignore", "-j1", ...flags];
    expect(walked(globs, isCaseless)).toEqual(listedBy(ripgrepPath, args));
  });
  await fuzz({ runs: 200, share: 0.5 }, agrees);
});

it.runIf(hasGnuGrep)("linrex-grep's", async () => {
  const agrees = fc.property(glob, (glob) => {
    // POSIX leaves undefined a range that ends in a class, and a `[.` that is not closed.
    fc.pre(!/-\[:|\[.*\[\./.test(glob));
    const filter = new NameFilter([{ glob, includes: true }]);
    expect(PATHS.filter((path) => !filter.excludes(path)).sort()).toEqual(
      listedBy("grep", ["-lZ", `--include=${glob}`, "x", "--", ...PATHS]),
    );
  });
  await fuzz({ runs: 200, share: 0.5 }, agrees);
});
