import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { root } from "../../scripts/support/paths.js";
import { expectAsRipgrep } from "../cli/support.js";

it("loads the decoders of legacy encodings only when one is named", () => {
  const script = `const file = require.resolve("./dist/node/decoders.cjs");
    const { loadDecoder } = require(file);
    let isLoaded = false;
    require.cache[file].exports = { loadDecoder: () => ((isLoaded = true), loadDecoder()) };
    const { Searcher } = require("linrex/search");
    Array.from(new Searcher("a").search(Buffer.from("\\ufeffa", "utf16le")));
    const before = isLoaded;
    new Searcher("a", { encoding: "euc-kr" });
    console.log(before, isLoaded);`;
  const output = execFileSync(process.execPath, ["-e", script], { cwd: root, encoding: "utf8" });
  expect(output).toBe("false true\n");
});

const everyPair = Buffer.from(
  Array.from({ length: 0x8000 }, (_, pair) => [0x80 + (pair >> 8), pair & 0xff, 10]).flat(),
);

it.each(["euc-kr", "big5", "shift_jis", "euc-jp", "koi8-u", "windows-1255", "iso-8859-16"])(
  "linrex -E %s reads every pair of bytes as ripgrep does",
  async (label) => {
    const ran = await expectAsRipgrep(`-a -E ${label} .`, { input: everyPair });
    expect(ran.status).toBe(0);
  },
);
