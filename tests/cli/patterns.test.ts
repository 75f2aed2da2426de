/** Several patterns mean what they mean to ripgrep, whatever the other flags are. */

import { describe, expect, it } from "vitest";
import { makeTree } from "../support/commands.js";
import { expectAsRipgrep, linrex } from "./support.js";

const cwd = makeTree({ text: "aa\nbb\nab\nBB\n#\n", patterns: "(a)\\1\n(b)\\2\n" });
const FLAGS = ["-s", "-S", "-i", "-w", "-x", "-U", "-r<$2>", "-c"];

describe.each(FLAGS)("with %s", (flag) => {
  it.each([
    "-P -e (a)\\1 -e (b)\\2",
    "-P -e (a)\\1 -e (b)\\1",
    "-P -f patterns",
    "--engine=auto -e (a)\\1 -e (b)\\2",
    "-e a)(b",
  ])("%s selects what ripgrep selects", async (args) => {
    expect((await expectAsRipgrep(`${flag} ${args} text`, { cwd })).status).toBe(0);
  });
});

it.each(["-e bb -e A", "-e bb -e \\Ax", "(?P<n>bb)", "-F -e bb -e \\A", "-F -e bb -e #"])(
  "-P -S looks for capitals in %s as ripgrep does",
  async (args) => {
    await expectAsRipgrep(`-P -S ${args} text`, { cwd });
  },
);

it.each(["-s", "-S", "-r$0"])("a comment or \\Q ends with its pattern under %s", async (flag) => {
  for (const args of ["-e (?x)aa#note", "-P -e (?x)aa#note", "-P -e \\Qaa"]) {
    expect((await linrex(`${flag} ${args} -e # text`, { cwd })).stdout).toBe("aa\n#\n");
  }
});

it.each(["-s", "-S", "-P"])(
  "an error points into the pattern as it was typed under %s",
  async (flag) => {
    const { stderr } = await linrex(`${flag} -e a -e b(c text`, { cwd });
    expect(stderr).toContain("    b(c\n     ^");
  },
);

describe("a long list of strings", () => {
  const strings = Array.from({ length: 12_000 }, (_, index) => `k${(index * 7) % 11_000}`);
  const lists = makeTree({
    lower: strings.join("\n"),
    upper: [...strings, "É\\.", ""].join("\n"),
    blank: [...strings, "", ""].join("\n"),
    text: "k10999\nK5 k70x\n\nnone\nÉ. é.\nk123456 k7\r\n",
  });

  it.each(["-F", "-o", "-ow", "-x", "-oi", "-oS", "-r<$0>", "-U", "-cv", "--crlf -cw"])(
    "selects what ripgrep selects with %s",
    async (flags) => {
      for (const list of ["lower", "upper", "blank"])
        await expectAsRipgrep(`${flags} -f ${list} text`, { cwd: lists });
    },
  );
});
