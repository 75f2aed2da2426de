/** Both commands, where their output is closed or leads back to their input. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandPath, makeTree, run } from "../support/commands.js";

const log = Array.from({ length: 50_000 }, (_, index) => `ERROR ${index}\n`).join("");

/** The limit on the size of files ends a command that would otherwise fill the disk. */
async function shell(script: string) {
  const cwd = makeTree({ "app.log": log, "errors.log": "" });
  const env = {
    NODE: process.execPath,
    RG: commandPath("linrex"),
    GREP: commandPath("linrex-grep"),
  };
  const prelude = `ulimit -f 40000; linrex() { "$NODE" "$RG" "$@"; }; grep() { "$NODE" "$GREP" "$@"; }
    status() { "$@"; echo "status $?" >&2; }`;
  const ran = await run("sh", ["-c", `${prelude}\n${script}`], { cwd, env });
  return { ...ran, read: (name: string) => readFileSync(join(cwd, name), "latin1") };
}

describe.each(["linrex -I", "linrex -I -j3", "grep -h"])("%s", (command) => {
  it.each([
    ["ERROR *.log > errors.log", "errors.log"],
    ["ERROR *.log >> errors.log", "errors.log"],
    ["ERROR app.log link > errors.log", "link"],
    ["ERROR app.log hard > errors.log", "hard"],
    ["ERROR app.log - < errors.log >> errors.log", "input"],
  ])("skips its own output in %s, and says so", async (args, name) => {
    const links = "ln -s errors.log link; ln errors.log hard";
    const { stderr, status, read } = await shell(`${links}; ${command} ${args}`);
    expect([read("errors.log") === log, status]).toEqual([true, 2]);
    expect(stderr).toMatch(/^[^\n]*input file is also the output\n$/);
    if (name !== "input") expect(stderr).toContain(`: ${name}: `);
  });

  it("still counts the lines of its output file", async () => {
    const { status, read } = await shell(`${command} -c ERROR app.log >> app.log`);
    expect([read("app.log").slice(log.length), status]).toEqual(["50000\n", 0]);
  });

  it.each(["app.log", "< app.log"])(
    "ends when another program appends its output to %s",
    async (input) => {
      const { stderr, read } = await shell(`status ${command} ERROR ${input} | cat >> app.log`);
      expect(stderr).toBe("status 0\n");
      expect(read("app.log").length).toBeLessThan(3 * log.length);
    },
  );
});

it.each(["--json", "--pre cat", "--passthru -m1"])(
  "linrex skips its output with %s",
  async (flags) => {
    const { stderr, read } = await shell(`linrex ${flags} ERROR app.log >> app.log`);
    expect(stderr).toContain("app.log: skipped");
    expect(read("app.log").slice(log.length)).not.toContain("ERROR");
  },
);

describe("a closed pipe", () => {
  // `yes` ends only once the reader has gone.
  const intoClosedPipe = (command: string) => shell(`{ yes 2>/dev/null; status ${command}; } | :`);

  it.each([
    ["ERROR app.log", 0],
    ["ERROR missing app.log", 2],
    ["ERROR app.log missing", 2],
    ["-j1 --json ERROR missing app.log", 2],
    ["-c ERROR app.log", 0],
    ["-c --include-zero absent app.log", 1],
    ["--passthru absent app.log", 1],
    ["--stats absent app.log", 1],
    ["--files", 0],
    ["--files missing app.log", 2],
    ["--help", 0],
  ])("leaves the status of linrex %s at %i", async (args, status) => {
    const { stderr } = await intoClosedPipe(`linrex --no-messages ${args}`);
    expect(stderr).toBe(`status ${status}\n`);
  });

  it.each(["ERROR app.log", "-c absent app.log", "-s ERROR missing app.log", "--help"])(
    "ends linrex-grep %s with SIGPIPE",
    async (args) => {
      expect((await intoClosedPipe(`grep ${args}`)).stderr).toBe("status 141\n");
    },
  );
});
