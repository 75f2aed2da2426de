/** `npm run check`: the quick checks of what has changed since the last commit, or since the one named. */

import { existsSync } from "node:fs";
import { buildPackage } from "./build/index.js";
import { cargo } from "./setup/rust.js";
import { inRoot } from "./support/paths.js";
import { announce, outputOf, runPackageTool, runScript, ScriptError } from "./support/programs.js";

/** The tests of a file are those of the first row that it matches. */
const TESTS: [files: RegExp, tests: string][] = [
  [/^tests\/.*(?<!\.browser)\.test\.ts$/, "$&"],
  [/^tests\/cases\//, "tests/conformance"],
  [/^tests\/(?!support\/)[\w-]+\//, "$&"],
  [/^ts\/(?:abi|binding|core|regex|errors)\b/, "tests/regex/"],
  [/^ts\/(?:lines|parallel|pool|query|stream)\//, "tests/lines/"],
  [/^ts\/(?:precompiled|runtime|vite)\//, "tests/precompiled/"],
  [/^ts\/(inspect|node|re2|regexp)\//, "tests/$1/"],
  [/^ts\/cli\/grep\//, "tests/grep/"],
  [/^ts\/cli\//, "tests/cli/"],
  [/^ts\//, "tests/interface/"],
  [/^playground\/src\/files\//, "tests/playground/files"],
  [/^playground\//, "tests/playground/views"],
  [/^(?:README|docs\/.*)\.md$/, "tests/examples"],
];

/** Of each property in Rust. `npm test` tries up to 20,000. */
const RUST_CASES = "50";

function changedSince(commit: string): string[] {
  const lists = [
    outputOf("git", ["diff", "--name-only", "-z", commit, "--"]),
    outputOf("git", ["ls-files", "--others", "--exclude-standard", "-z"]),
  ];
  return lists.flatMap((list) => {
    if (list === undefined)
      throw new ScriptError(`git cannot tell what has changed since ${commit}`);
    return list.split("\0").filter((file) => file !== "");
  });
}

function testsOf(file: string): string[] {
  const row = TESTS.find(([files]) => files.test(file));
  const start = row?.[0].exec(file)?.[0];
  return row && start ? [start.replace(...row)] : [];
}

async function checkRust(): Promise<void> {
  await cargo("crate", "fmt --all --check");
  await cargo("crate", "clippy --quiet --locked --workspace --all-features -- -D warnings");
  await cargo("crate", "test --quiet --locked --all-features --tests", {
    PROPTEST_CASES: RUST_CASES,
  });
}

function checkTypeScript(changed: string[]): void {
  const isOfPlayground = (file: string) => /^(?:tests\/)?playground\//.test(file);
  for (const project of new Set(
    changed.map((file) => (isOfPlayground(file) ? "playground" : ".")),
  )) {
    const cache = inRoot("build/types", project, "tsbuildinfo");
    runPackageTool("tsc", ["--project", project, "--incremental", "--tsBuildInfoFile", cache]);
  }
  const files = changed.filter(exists);
  if (files.length > 0) runPackageTool("eslint", ["--max-warnings", "0", ...files]);
}

function exists(file: string): boolean {
  return existsSync(inRoot(file));
}

await runScript(async () => {
  const commit = process.argv.at(2) ?? "HEAD";
  const changed = changedSince(commit);
  if (changed.length === 0) {
    announce(`nothing has changed since ${commit}`);
    return;
  }
  const scripts = changed.filter((file) => /\.(?:tsx?|js)$/.test(file));
  const tests = [...new Set(changed.flatMap(testsOf))];
  const files = changed.filter(exists);
  if (files.length > 0) runPackageTool("prettier", ["--check", "--ignore-unknown", ...files]);
  if (changed.some((file) => file.startsWith("crate/"))) await checkRust();
  if (scripts.length > 0 || tests.length > 0) await buildPackage();
  checkTypeScript(scripts);
  if (tests.length > 0)
    runPackageTool("vitest", ["run", "--project", "node", "--passWithNoTests", ...tests]);
  console.log("Passed. `npm test` runs the rest.");
});
