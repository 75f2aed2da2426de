/** Both commands take any flags with any values, or say what is wrong with them. */

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Command, flagsOf, longNamesOf, shortNamesOf } from "../../ts/cli/command.js";
import { GREP } from "../../ts/cli/grep/flags.js";
import { Settings as GrepSettings } from "../../ts/cli/grep/settings.js";
import { parseArguments } from "../../ts/cli/parse.js";
import { command as LINREX } from "../../ts/cli/rg/command.js";
import { Settings } from "../../ts/cli/rg/settings.js";
import { list } from "../dialects/generate.js";
import { commandPath, makeTree, run } from "../support/commands.js";
import { expectNoAccident, fuzz, soup } from "./fuzz.js";

const tree = makeTree({
  a: "a1 ab\r\n\nb é🦊\nlast a",
  "sub/b.js": "b\0a\n",
  "sub/c": Buffer.from("\ufeffab\n", "utf16le"),
});

const NUMBERS = list`0 1 2 -1 +1 255 65536 2147483648 4294967296 9007199254740993 18446744073709551615
  99999999999999999999999 1.5 1e3 0x1F 1K 9G 17179869184G`;
const WORDS = list`a b é 🦊 = - : , . * ? [ ] { } ( ) \ \x \xFF $1 ^ ! js all none match fg bg style bold
  red include path {path} {line} {host} file: utf-16 latin1 __proto__ constructor toString`;

/** No value is a path that leaves the tree, or is standard input. */
const value = fc
  .oneof(fc.constantFrom(...NUMBERS), soup([...NUMBERS, ...WORDS, " ", "\n"], 5), soup(WORDS, 1))
  .filter((value) => value !== "-" && value !== "..");

/** `skipped` tells the values of flags that are left out. */
function commandLine<Settings>(
  command: Command<Settings>,
  skipped: string,
): fc.Arbitrary<string[]> {
  const flags = flagsOf(command).filter((flag) => flag.value !== skipped);
  const oneFlag = fc.constantFrom(...flags).chain((flag) => {
    const names = longNamesOf(flag).map((name) => `--${name}`);
    const name = fc.constantFrom(...names, ...shortNamesOf(flag).map((name) => `-${name}`));
    if (flag.value === undefined) return name.map((name) => [name]);
    const its = flag.choices ? fc.oneof(value, fc.constantFrom(...flag.choices)) : value;
    return fc.tuple(name, its).map(([name, value]) => {
      const isAttached = flag.isValueOptional === true || name.startsWith("--");
      return isAttached ? [`${name}=${value}`] : [name, value];
    });
  });
  const negations = flags.flatMap(({ negation }) => (negation ? [[`--${negation}`]] : []));
  const junk = fc.tuple(
    fc.constantFrom("--", "--no-", "--co", "-n", "-1"),
    soup(["é", "=", "9"], 3),
  );
  const argument = fc.oneof(
    { arbitrary: oneFlag, weight: 30 },
    fc.constantFrom(["--"], ...negations),
    junk.map((parts) => [parts.join("")]),
  );
  return fc.array(argument, { maxLength: 6 }).map((all) => all.flat());
}

function checkCommand<Settings>(
  command: Command<Settings>,
  name: "linrex" | "linrex-grep",
  newSettings: () => Settings,
): void {
  it("parses them", async () => {
    const parses = fc.property(commandLine(command, "FILE"), (args) => {
      try {
        parseArguments(command, args, newSettings());
      } catch (error) {
        expect(error).not.toBeInstanceOf(TypeError);
        expectNoAccident((error as Error).message);
      }
    });
    await fuzz({ runs: 2000, share: 0.1 }, parses);
  });

  // No program is named, since it would be run.
  it("searches with them", async () => {
    const pattern = fc.constantFrom("a", "", "(b)|$", "é.");
    const searches = fc.asyncProperty(
      commandLine(command, "COMMAND"),
      pattern,
      async (args, pattern) => {
        const operands = ["-e", pattern, "a", "sub"];
        const { status, stderr } = await run(commandPath(name), [...operands, ...args], {
          cwd: tree,
        });
        expect([0, 1, 2]).toContain(status);
        expectNoAccident(stderr);
      },
    );
    await fuzz({ runs: 20, share: 0.4 }, searches);
  });
}

describe("linrex", () => checkCommand(LINREX, "linrex", () => new Settings()));
describe("linrex-grep", () => checkCommand(GREP, "linrex-grep", () => new GrepSettings()));
