/** With too little memory, every entry and command says so, and names the remedy. */

import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { commandFile } from "../../scripts/build/entries.js";
import { root } from "../../scripts/support/paths.js";

const HUGE = "(?:a{1000}){1300}";
const FEW_PAGES = "--wasm-max-mem-pages=1000";

function node(args: string[], addressSpace = "unlimited") {
  const limited = ["-c", `ulimit -v ${addressSpace} && exec "$@"`, "sh", process.execPath, ...args];
  return spawnSync("sh", limited, { cwd: root, input: "a\n", encoding: "utf8" });
}

/** What `attempt` throws, and whether a search works after that. */
function outcome(flags: string[], attempt: string, addressSpace?: string): unknown {
  const script = `
    import { Haystack, Regex } from "linrex";
    import { parse } from "linrex/inspect";
    import { precompile } from "linrex/precompile";
    import { LinearRegExp } from "linrex/regexp";
    import { PrecompiledRegex } from "linrex/runtime";
    import { Searcher } from "linrex/search";
    const caught = (run) => { try { return run(); } catch (error) { return error; } };
    const { name, kind, message } = caught(() => ${attempt});
    const works = caught(() => new Regex("b+").count("abba")) === 1;
    console.log(JSON.stringify({ name, kind, message, works }));`;
  const { stdout, stderr } = node(
    [...flags, "--input-type=module", "--eval", script],
    addressSpace,
  );
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe("when Wasm's memory cannot grow", () => {
  it.each([
    ["compiling", `new Regex("${HUGE}").isMatch("a".repeat(5000))`],
    ["precompiling", `precompile("${HUGE}", { sizeLimit: Infinity })`],
    ["a Haystack", `new Regex("b").isMatch(new Haystack(new Uint8Array(1e8)))`],
    ["a long match", `new Regex("a*b").find("a".repeat(1e8) + "b")`],
    ["a precompiled search", `new PrecompiledRegex(precompile("a*b")).find("a".repeat(1e8) + "b")`],
    ["a long line", `[...new Searcher("b").search("a".repeat(1e8))]`],
  ])("%s throws, and the next search works", (_, attempt) => {
    expect(outcome([FEW_PAGES], attempt)).toMatchObject({
      name: "LimitError",
      kind: "memory",
      works: true,
    });
  });

  it("linrex says so", () => {
    const { status, stderr } = node([FEW_PAGES, commandFile("linrex"), HUGE]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("no more memory")]);
  });
});

describe.runIf(process.platform === "linux")("when the address space is limited", () => {
  const LIMIT = "4000000";
  const REMEDY = "--disable-wasm-trap-handler";

  it.each([
    `new Regex("a")`,
    `new LinearRegExp("a")`,
    `parse("a")`,
    `new PrecompiledRegex(new Uint8Array(20))`,
  ])("%s names Node's flag", (attempt) => {
    expect(outcome([], attempt, LIMIT)).toMatchObject({
      name: "LimitError",
      kind: "memory",
      message: expect.stringContaining(REMEDY) as unknown,
    });
  });

  it.each(["linrex", "linrex-grep"])("%s names it too, and works with it", (name) => {
    const command = [commandFile(name), "a", "-"];
    const { status, stderr } = node(command, LIMIT);
    expect([status, stderr]).toEqual([2, expect.stringContaining(REMEDY)]);
    expect(node([REMEDY, ...command], LIMIT).stdout).toBe("a\n");
  });
});
